"""Find the genes that are copies of each other: equal but for a shift, a scale and rounding.

Copies score alike with every partner and under every labelling, so the search needs only the
first of each set, its leader, and a count of how many are left.
"""

import math
from typing import NamedTuple

import numpy as np

from .._statistic import COLLINEAR
from ..runtime import kernel
from ._correlations import Correlations, exact_c

# Each gene's unit vector has a radius of doubt, and two genes are copies if theirs overlap. With
# the smallest radius any two members of a set are collinear. The largest keeps genes apart that
# differ by more than 0.1% of their spread, however coarsely they were stored.
_SMALLEST_RADIUS, _LARGEST_RADIUS = math.sqrt(COLLINEAR) / 4, 5e-4


class Copies(NamedTuple):
    """Sets of copies. Most sets have one gene."""

    set_of: np.ndarray  # for each gene
    leaders: np.ndarray  # for each set
    members: np.ndarray  # all genes, set after set, ascending within each
    ends: np.ndarray  # where each set ends in members

    def in_order(self, sets: np.ndarray) -> "Copies":
        """The same sets, numbered by their places in ``sets``."""
        return _grouped(np.argsort(sets)[self.set_of], self.leaders[sets])


def _grouped(set_of: np.ndarray, leaders: np.ndarray) -> Copies:
    return Copies(set_of, leaders, np.argsort(set_of, kind="stable"), np.bincount(set_of).cumsum())


def find_copies(correlations: Correlations, relative_rounding: np.ndarray) -> Copies:
    """``relative_rounding`` is each gene's rounding error as a share of its SD.

    The sets are numbered in the order of their leaders.
    """
    values = correlations.values
    projections = np.zeros((len(values), 2))  # a square is at hand, so all its pairs are tried
    if not correlations.is_square:
        # Close vectors have close projections on any line. Which lines affects speed only.
        lines = np.random.default_rng(0).standard_normal((values.shape[1], 2))
        projections = np.abs(values @ (lines / np.linalg.norm(lines, axis=0)))
    first, second = projections.T.copy()
    radii = np.clip(relative_rounding, _SMALLEST_RADIUS, _LARGEST_RADIUS)
    by_first, width = np.argsort(first, kind="stable"), radii + radii.max()
    spans = first[by_first].searchsorted(np.column_stack([first - width, first + width]))

    leader_of = np.arange(len(values))
    _join(correlations, radii, second, by_first, spans, leader_of)
    leaders, set_of = np.unique(leader_of, return_inverse=True)
    return _grouped(set_of, leaders)


@kernel
def _join(
    correlations: Correlations,
    radii: np.ndarray,
    second: np.ndarray,
    by_first: np.ndarray,
    spans: np.ndarray,
    leader_of: np.ndarray,
) -> None:
    """Let each gene that has no leader yet become the leader of its later copies.

    Writes ``leader_of``, which starts as each gene itself. Two genes are copies if their unit
    vectors, which up to sign are sqrt(2 - 2 |c|) apart, are within the sum of their ``radii``.

    Two random projections spare most pairs that test. ``by_first`` lists the genes by the size of
    the first, and gene i's copies all lie in ``by_first[spans[i, 0]:spans[i, 1]]``. ``second``
    holds the size of each gene's second.
    """
    for i in range(len(leader_of)):
        if leader_of[i] != i:
            continue
        for place in range(spans[i, 0], spans[i, 1]):
            j = by_first[place]
            apart = radii[i] + radii[j]
            if j <= i or leader_of[j] != j or abs(second[i] - second[j]) > apart:
                continue
            if 2 - 2 * abs(exact_c(correlations, i, j)) <= apart * apart:
                leader_of[j] = i
