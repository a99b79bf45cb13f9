"""Per-gene summaries and centring, one chunk of samples at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import sparse


class Rows(Protocol):
    """A samples-by-genes matrix that need not fit in memory."""

    @property
    def shape(self) -> tuple[int, int]: ...

    @property
    def is_dense(self) -> bool: ...

    def chunks(self) -> Iterator[tuple[slice, np.ndarray]]:
        """Yield each run of samples with a fresh, dense float64 copy of its values."""


@dataclass(frozen=True)
class Centring:
    """What it takes to centre each gene within blocks and bring it to about unit size.

    Values are first shifted by their block's first sample. That subtraction is exact for
    nearby values, so a huge mean costs no precision, and a constant gene gives exact zeros.
    """

    blocks: np.ndarray
    origin: np.ndarray  # blocks x genes
    mean: np.ndarray  # blocks x genes, after the shift
    reach: np.ndarray  # the largest shifted value; 0 for a constant gene
    finite: np.ndarray
    looks_like_counts: bool

    @property
    def scale(self) -> np.ndarray:
        """A power of two near ``reach``, so that dividing by it rounds nothing."""
        return np.ldexp(0.5, np.frexp(np.where(self.finite, self.reach, 0.0))[1])

    @property
    def usable(self) -> np.ndarray:
        """Finite, and varying by more than the last bits of its values."""
        return self.finite & (self.reach > 4e-16 * np.abs(self.origin).max(axis=0))

    def of_genes(self, keep: np.ndarray) -> "Centring":
        return Centring(
            self.blocks,
            self.origin[:, keep],
            self.mean[:, keep],
            self.reach[keep],
            self.finite[keep],
            self.looks_like_counts,
        )

    def chunks(self, rows: Rows) -> Iterator[tuple[slice, np.ndarray]]:
        """Yield the centred values, divided by ``scale`` so that squares cannot underflow."""
        scale = self.scale
        for samples, values in rows.chunks():
            values -= _by_sample(self.origin, self.blocks[samples])
            values -= _by_sample(self.mean, self.blocks[samples])
            values /= scale
            yield samples, values


def _by_sample(by_block: np.ndarray, blocks: np.ndarray) -> np.ndarray:
    return by_block if len(by_block) == 1 else by_block[blocks]


def measure(rows: Rows, blocks: np.ndarray) -> Centring:
    """Read the matrix once. ``blocks`` numbers each sample's block from 0 without gaps."""
    n_genes = rows.shape[1]
    _, first_samples, sizes = np.unique(blocks, return_index=True, return_counts=True)
    origin, total = np.zeros((2, len(sizes), n_genes))
    reach = np.zeros(n_genes)
    whole_numbers, largest = True, 0.0
    with np.errstate(invalid="ignore", over="ignore"):
        for samples, values in rows.chunks():
            if whole_numbers:
                whole_numbers = _are_counts(values[:1]) and _are_counts(values)
                largest = max(largest, values.max(initial=0, where=np.isfinite(values)))
            starting = (first_samples >= samples.start) & (first_samples < samples.stop)
            origin[starting] = values[first_samples[starting] - samples.start]
            values -= _by_sample(origin, blocks[samples])
            reach = np.maximum(reach, np.maximum(values.max(axis=0), -values.min(axis=0)))
            total += _block_sums(values, blocks[samples], len(sizes))
    finite = np.isfinite(reach) & np.isfinite(total).all(axis=0)
    # Genotypes and other small codes are whole numbers too, but need no log transform.
    counts = whole_numbers and largest > 10
    return Centring(blocks, origin, total / sizes[:, None], reach, finite, bool(counts))


def _are_counts(values: np.ndarray) -> bool:
    return not (np.any(values - np.floor(values) > 0) or np.any(values < 0))


def _block_sums(values: np.ndarray, blocks: np.ndarray, n_blocks: int) -> np.ndarray:
    count = len(blocks)
    members = sparse.csr_array((np.ones(count), (blocks, np.arange(count))), (n_blocks, count))
    return members @ values


def standard_deviations(rows: Rows) -> np.ndarray:
    """Each gene's SD with the n - 1 divisor; NaN where a value is missing or infinite."""
    n_samples, n_genes = rows.shape
    centring = measure(rows, np.zeros(n_samples, dtype=np.intp))
    squares = np.zeros(n_genes)
    with np.errstate(invalid="ignore", over="ignore"):
        for _, values in centring.chunks(rows):
            squares += np.einsum("ij,ij->j", values, values)
        sd = np.sqrt(squares / (n_samples - 1)) * centring.scale
    return np.where(centring.finite, sd, np.nan)


def marginal_order(rows: Rows, response: np.ndarray) -> np.ndarray:
    """The usable genes, by descending |t| for ``response``."""
    centring = measure(rows, np.zeros(len(response), dtype=np.intp))
    products, squares = np.zeros((2, rows.shape[1]))
    for samples, values in centring.chunks(rows):
        products += (response[samples] - response.mean()) @ values
        squares += np.einsum("ij,ij->j", values, values)
    usable = np.flatnonzero(centring.usable)
    return usable[np.argsort(-(products[usable] ** 2) / squares[usable], kind="stable")]
