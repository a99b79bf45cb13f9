"""Reduce the matrix to the correlations that every statistic is made of."""

import errno
import os
import tempfile
from dataclasses import dataclass
from functools import partial
from typing import IO

import numpy as np

from .._labellings import Labellings
from ..runtime import Runner, progress_bar, slices
from ._centring import Centring, Rows
from ._copies import Copies, find_copies
from ._correlations import Correlations, correlations_from

DENSE_VALUES = 2**25  # sparse or lazy input is made dense only up to this size...
SQUARE_GENES = 40_000  # ...unless it has more genes than this, and more genes than samples
SPILL_BYTES = 2**29
_FEW_SAMPLES = 512  # up to here a dot product is cheap enough, however few the genes
_PANEL = 256  # genes or permutations to a task


@dataclass(frozen=True)
class Genes:
    """The genes' correlations with each other, the response and its permutations."""

    correlations: Correlations
    copies: Copies
    r: np.ndarray
    labellings: Labellings
    stored_r: np.ndarray | None = None  # permutations x genes, if the samples were not kept

    def __len__(self) -> int:
        return len(self.r)

    def permuted_r(self, permutations: slice) -> np.ndarray:
        """Permutations x genes."""
        if self.stored_r is not None:
            return self.stored_r[permutations]
        return self.labellings.values(permutations) @ self.correlations.values.T


def holds_vectors(n_samples: int, n_genes: int, is_dense: bool) -> bool:
    """Whether to keep each gene's values, or to stream the samples into a square matrix."""
    if n_samples * n_genes <= DENSE_VALUES:
        return n_samples <= max(n_genes, _FEW_SAMPLES)
    return n_samples < n_genes and (is_dense or n_genes > SQUARE_GENES)


def correlate(rows: Rows, centring: Centring, labellings: Labellings, runner: Runner) -> Genes:
    """Read the matrix once more; nothing later needs it."""
    if holds_vectors(*rows.shape, rows.is_dense):
        return _from_vectors(rows, centring, labellings)
    return _from_stream(rows, centring, labellings, runner)


def _from_vectors(rows: Rows, centring: Centring, labellings: Labellings) -> Genes:
    n_samples, n_genes = rows.shape
    vectors = np.empty((n_genes, n_samples))
    for samples, values in centring.chunks(rows):
        vectors[:, samples] = values.T
    lengths = np.sqrt(np.einsum("ij,ij->i", vectors, vectors))
    vectors /= lengths[:, None]
    correlations = correlations_from(vectors, is_square=False)
    copies = find_copies(correlations, _relative_rounding(centring, lengths))
    return Genes(
        correlations, copies, np.einsum("ij,j->i", vectors, labellings.observed), labellings
    )


def _from_stream(rows: Rows, centring: Centring, labellings: Labellings, runner: Runner) -> Genes:
    n_samples, n_genes = rows.shape
    products = _square(n_genes)
    r, permuted_r = np.zeros(n_genes), np.zeros((len(labellings), n_genes))

    def add_genes(panel: slice, _: slice, values: np.ndarray) -> None:
        products[panel, panel.start :] += values[:, panel].T @ values[:, panel.start :]

    def add_labels(panel: slice, samples: slice, values: np.ndarray) -> None:
        permuted_r[panel] += labellings.values(panel, samples) @ values

    jobs = [partial(add_labels, panel) for panel in slices(len(labellings), _PANEL)]
    jobs += [partial(add_genes, panel) for panel in slices(n_genes, _PANEL)]
    with progress_bar("Reading samples", n_samples, runner.progress) as bar:
        chunks = centring.chunks(rows)
        chunk = next(chunks, None)
        while chunk is not None:
            samples, values = chunk
            r += labellings.observed[samples] @ values
            # The next chunk is read while this one is multiplied.
            calls = [partial(next, chunks, None), *(partial(job, *chunk) for job in jobs)]
            chunk, *_ = runner.map(lambda call: call(), calls)
            bar.update(len(values))

    lengths = np.sqrt(products.diagonal())
    for panel in slices(n_genes, _PANEL):
        upper = products[panel, panel.start :]
        upper /= lengths[panel, None] * lengths[panel.start :]
        corner = np.triu(products[panel, panel])
        products[panel, panel] = corner + np.triu(corner, 1).T
        products[panel.stop :, panel] = products[panel, panel.stop :].T
    permuted_r /= lengths
    correlations = correlations_from(products, is_square=True)
    copies = find_copies(correlations, _relative_rounding(centring, lengths))
    return Genes(correlations, copies, r / lengths, labellings, permuted_r)


def _relative_rounding(centring: Centring, lengths: np.ndarray) -> np.ndarray:
    """``lengths`` are those of the centred genes, in units of ``centring.scale``."""
    return centring.rounding / centring.scale * np.sqrt(len(centring.blocks)) / lengths


def _square(n_genes: int) -> np.ndarray:
    """Zeros, held in an unnamed temporary file if they are many."""
    if 8 * n_genes**2 <= SPILL_BYTES:
        return np.zeros((n_genes, n_genes))
    with tempfile.TemporaryFile(buffering=0) as file:
        try:
            _reserve(file, 8 * n_genes**2)
        except OSError as error:
            raise OSError(
                error.errno,
                f"no room for the {8 * n_genes**2 / 1e9:,.1f} GB that the correlations of "
                f"{n_genes:,} genes take ({error.strerror}). Point TMPDIR at a larger disk, or "
                "use fewer genes",
                tempfile.gettempdir(),
            ) from None
        return np.asarray(np.memmap(file, np.float64, "w+", shape=(n_genes, n_genes)))


def _reserve(file: IO[bytes], n_bytes: int) -> None:
    """Claim the space now: a mapped file that meets a full disk later kills the process."""
    try:
        os.posix_fallocate(file.fileno(), 0, n_bytes)
    except (AttributeError, OSError) as error:
        if getattr(error, "errno", errno.EINVAL) not in (errno.EINVAL, errno.EOPNOTSUPP):
            raise
        zeros = bytes(2**20)  # this system or disk has no such call
        while file.tell() < n_bytes:
            file.write(zeros)
