"""Shortlist one gene's best weaker partners from a row of float32 correlations.

A pair belongs to its stronger gene. The list holds upper bounds on the R^2 that a partner
adds, in descending order, and ends with partner -1, whose bound covers all who are not listed.
Only bounds are trusted to float32; the greedy search decides in float64.
"""

from typing import NamedTuple

import numpy as np

from ._correlations import Correlations
from ._jit import inlined, vector_kernel

INFLATE = 1 + 2.0**-20  # covers a few float32 roundings
_NOBODY = np.float32(-1)  # the bound when no further partner can reach the floor
_FIRST_RUN, _LONGEST_RUN = 256, 2048


class Shortlists(NamedTuple):
    """One entry a gene. ``sizes`` counts all who have made a list, also if since pushed off."""

    genes: np.ndarray
    sizes: np.ndarray
    partners: np.ndarray
    bounds: np.ndarray

    @classmethod
    def empty(cls, count: int, correlations: Correlations) -> "Shortlists":
        # Long lists are slower to keep, and pay off only where a rescan needs new products.
        shape = (count, 10 if correlations.screen_is_square else 32)
        genes, sizes = np.zeros((2, count), np.int64)
        return cls(genes, sizes, np.empty(shape, np.int32), np.empty(shape, np.float32))


def scan_memory() -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For ``scan_row``: flags, the same flags eight at a time, and the flagged places."""
    flags = np.empty(_LONGEST_RUN, np.uint8)
    return flags, flags.view(np.uint64), np.empty(_LONGEST_RUN, np.uint32)


@inlined
def owns(r_i: np.float32, r_j: np.float32, j_is_later: bool) -> bool:
    return (abs(r_j) < abs(r_i)) | ((abs(r_j) == abs(r_i)) & j_is_later)


@vector_kernel
def scan_row(
    c: np.ndarray,
    r: np.ndarray,
    genes: np.ndarray,
    gene: int,
    r_i: np.float32,
    floor: float,
    error: np.float32,
    skip_above: np.float32,
    flags: np.ndarray,
    flag_words: np.ndarray,
    flagged: np.ndarray,
    partners: np.ndarray,
    bounds: np.ndarray,
    size: int,
) -> int:
    """Add to the list of ``gene``, which ``size`` have made so far; return the new size.

    ``c``, ``r`` and ``genes`` describe the candidates, less those with |c| > ``skip_above``.
    A partner adds (r_j - c r_i)^2 / (1 - c^2); each use of that formula allows for ``error`` in c.
    """
    one, strength, last = np.float32(1), abs(r_i), len(bounds) - 1
    least = np.float32(max(floor - INFLATE * float(r_i * r_i), 0.0) / INFLATE**2)
    residual_slack, slack = error * strength + np.float32(1e-12), np.float32(3) * error
    if size > last:
        least = bounds[last]
    start, run = 0, _LONGEST_RUN if size else _FIRST_RUN
    while start < len(c):
        # A vectorised test without a division leaves few candidates for the scalar code below.
        count = min(run, len(c) - start)
        limit = least * (one - slack) - np.float32(5) * residual_slack * strength
        for k in range(count):
            at = np.uint64(start + k)
            residual = r[at] - c[at] * r_i
            reaches = residual * residual + least * (c[at] * c[at]) >= limit
            flags[k] = reaches & (abs(r[at]) <= strength)
        for k in range(count, (count + 7) // 8 * 8):
            flags[k] = 0
        n_flagged = np.uint64(0)
        for word in range((count + 7) // 8):
            if flag_words[word]:
                for byte in range(8):
                    flagged[n_flagged] = start + 8 * word + byte
                    n_flagged += flags[np.uint64(8 * word + byte)]

        for k in range(n_flagged):
            at = flagged[k]
            residual = abs(r[at] - c[at] * r_i) + residual_slack
            bound = residual * residual / max((one - slack) - c[at] * c[at], np.float32(1e-12))
            if bound <= least or abs(c[at]) > skip_above:
                continue
            if not owns(r_i, r[at], genes[at] > gene):
                continue
            slot = min(size, last)
            while slot > 0 and bounds[np.uint64(slot - 1)] < bound:
                above, below = np.uint64(slot - 1), np.uint64(slot)
                partners[below], bounds[below] = partners[above], bounds[above]
                slot -= 1
            partners[slot], bounds[slot] = genes[at], bound
            size += 1
            if size > last:
                least = bounds[last]
        start, run = start + run, min(2 * run, _LONGEST_RUN)

    if size <= last:
        bounds[size] = _NOBODY
    partners[min(size, last)] = -1  # in a full list, the last partner's bound covers the rest
    return size
