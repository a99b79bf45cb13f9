"""Shortlists of each gene's best weaker partners, screened in float32.

A pair belongs to its stronger gene. A list holds upper bounds on the R^2 that a partner adds,
in descending order, and ends with partner -1, whose bound covers all who are not listed. Only
bounds are trusted to float32; the greedy search decides in float64.
"""

from typing import NamedTuple

import numpy as np

from ._correlations import tile
from ._genes import Genes
from ._jit import inlined, vector_kernel

WIDTH = 16  # entries of a list, with its end mark
NOBODY = np.float32(-1)
INFLATE = 1 + 2.0**-20  # covers a few float32 roundings
_RUN = 128


class Shortlists(NamedTuple):
    partners: np.ndarray
    bounds: np.ndarray

    @classmethod
    def empty(cls, n_genes: int) -> "Shortlists":
        return cls(np.full((n_genes, WIDTH), -1, np.int32), np.full((n_genes, WIDTH), NOBODY))


@inlined
def gain_bound(c: np.float32, r_i: np.float32, r_j: np.float32, error: np.float32) -> np.float32:
    """At least (r_j - c r_i)^2 / (1 - c^2) for the exact values, given |r_j| <= |r_i|."""
    residual = abs(r_j - c * r_i) + (error * abs(r_i) + np.float32(1e-12))
    independent = (np.float32(1) - np.float32(2.5) * error) - c * c
    return residual * residual / max(independent, np.float32(1e-12))


@inlined
def owns(r_i: np.float32, r_j: np.float32, j_is_later: bool) -> bool:
    return (abs(r_j) < abs(r_i)) | ((abs(r_j) == abs(r_i)) & j_is_later)


@inlined
def insert(
    partners: np.ndarray, bounds: np.ndarray, gene: int, partner: int, bound: np.float32
) -> None:
    """Add a bound above the list's last; whoever falls off leaves their bound on the end mark."""
    slot = WIDTH - 1
    while slot > 0 and bounds[gene, slot - 1] < bound:
        partners[gene, slot] = partners[gene, slot - 1]
        bounds[gene, slot] = bounds[gene, slot - 1]
        slot -= 1
    partners[gene, slot] = partner
    bounds[gene, slot] = bound
    partners[gene, WIDTH - 1] = -1


def shortlist_tile(genes: Genes, rows: slice) -> Shortlists:
    """One task: a BLAS product for the correlations of ``rows``, then their lists."""
    correlations, r = genes.correlations, genes.r
    first_column = rows.start if genes.is_sorted else 0
    c = tile(correlations, rows, slice(first_column, None))
    lists = Shortlists.empty(len(c))
    error = np.float32(correlations.error)
    _scan(c, r[first_column:].astype(np.float32), rows.start - first_column, error, *lists)
    lists.partners[lists.partners >= 0] += first_column
    return lists


@vector_kernel
def _scan(
    c: np.ndarray,
    r: np.ndarray,
    first_own: int,
    error: np.float32,
    partners: np.ndarray,
    bounds: np.ndarray,
) -> None:
    gains = np.empty(_RUN, np.float32)
    for row in range(len(c)):
        r_i = r[first_own + row]
        for start in range(0, len(r), _RUN):
            # Branch-free and so vectorised; few runs hold a partner good enough for the list.
            size, own = min(_RUN, len(r) - start), np.int32(first_own + row - start)
            least, passed = bounds[row, WIDTH - 1], np.int32(0)
            for k in range(size):
                j = np.uint64(start + k)
                gain = gain_bound(c[row, j], r_i, r[j], error)
                gains[k] = gain if owns(r_i, r[j], np.int32(k) > own) else NOBODY
                passed = np.int32(passed | np.int32(gains[k] > least))
            if passed:
                for k in range(size):
                    if gains[k] > bounds[row, WIDTH - 1]:
                        insert(partners, bounds, row, start + k, gains[k])
