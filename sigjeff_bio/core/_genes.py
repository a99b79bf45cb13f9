"""Reduce the matrix to the correlations that every statistic is made of."""

import tempfile
from dataclasses import dataclass
from functools import partial

import numpy as np

from ._centring import Centring, Rows
from ._correlations import FLOAT32_EPS, Correlations, tile_rows
from ._labellings import Labellings
from ._runner import Runner, progress_bar
from ._slices import slices

SQUARE_SCREEN_GENES = 5792  # up to here all screening correlations take at most 128 MiB
DENSE_VALUES = 2**25  # sparse or lazy input is made dense only up to this size...
SQUARE_GENES = 40_000  # ...unless it has more genes than this, and more genes than samples
SPILL_BYTES = 2**29
_PANEL = 256


@dataclass(frozen=True)
class Genes:
    """The genes' correlations with each other, the response and its permutations."""

    correlations: Correlations
    r: np.ndarray
    is_sorted: bool  # strongest first, so that a gene's weaker partners follow it
    labellings: Labellings
    stored_r: np.ndarray | None = None

    def __len__(self) -> int:
        return len(self.r)

    def permuted_r(self, permutations: slice) -> np.ndarray:
        """Permutations x genes."""
        if self.stored_r is not None:
            return self.stored_r[permutations]
        return self.labellings.values(permutations) @ self.correlations.exact.T


def holds_vectors(n_samples: int, n_genes: int, is_dense: bool) -> bool:
    """Whether to keep each gene's values, or to stream the samples into a square matrix."""
    if n_samples * n_genes <= DENSE_VALUES:
        return n_samples <= max(n_genes, 512)
    return n_samples < n_genes and (is_dense or n_genes > SQUARE_GENES)


def correlate(rows: Rows, centring: Centring, labellings: Labellings, runner: Runner) -> Genes:
    """Read the matrix once more; nothing later needs it."""
    if holds_vectors(*rows.shape, rows.is_dense):
        return _from_vectors(rows, centring, labellings, runner)
    return _from_stream(rows, centring, labellings, runner)


def _from_vectors(rows: Rows, centring: Centring, labellings: Labellings, runner: Runner) -> Genes:
    n_samples, n_genes = rows.shape
    vectors = np.empty((n_genes, n_samples))
    for samples, values in centring.chunks(rows):
        vectors[:, samples] = values.T
    vectors /= np.sqrt(np.einsum("ij,ij->i", vectors, vectors))[:, None]
    r = np.einsum("ij,j->i", vectors, labellings.observed)
    order = np.argsort(-np.abs(r.astype(np.float32)), kind="stable")
    vectors = vectors[order]
    screen = vectors.astype(np.float32)
    is_square = n_genes <= SQUARE_SCREEN_GENES
    if is_square:
        screen = _all_products(screen, runner)
    error = (n_samples + 16) * FLOAT32_EPS * 1.01  # the worst case for a float32 dot product
    correlations = Correlations(vectors, False, screen, is_square, error, order)
    return Genes(correlations, r[order], True, labellings)


def _all_products(vectors: np.ndarray, runner: Runner) -> np.ndarray:
    square = np.empty((len(vectors), len(vectors)), dtype=vectors.dtype)
    tiles = tile_rows(len(vectors))
    list(runner.map(lambda rows: np.matmul(vectors[rows], vectors.T, out=square[rows]), tiles))
    return square


def _from_stream(rows: Rows, centring: Centring, labellings: Labellings, runner: Runner) -> Genes:
    n_samples, n_genes = rows.shape
    products = _square(n_genes, np.float64)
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
    screen = _square(n_genes, np.float32)
    for panel in slices(n_genes, _PANEL):
        upper = products[panel, panel.start :]
        upper /= lengths[panel, None] * lengths[panel.start :]
        corner = np.triu(products[panel, panel])
        products[panel, panel] = corner + np.triu(corner, 1).T
        products[panel.stop :, panel] = products[panel, panel.stop :].T
        screen[panel] = products[panel]
    permuted_r /= lengths
    correlations = Correlations(products, True, screen, True, 16 * FLOAT32_EPS, np.arange(n_genes))
    return Genes(correlations, r / lengths, False, labellings, permuted_r)


def _square(n_genes: int, dtype: type) -> np.ndarray:
    """Zeros, held in an unnamed temporary file if they are many."""
    if n_genes**2 * np.dtype(dtype).itemsize <= SPILL_BYTES:
        return np.zeros((n_genes, n_genes), dtype)
    with tempfile.TemporaryFile() as file:
        return np.asarray(np.memmap(file, dtype, "w+", shape=(n_genes, n_genes)))
