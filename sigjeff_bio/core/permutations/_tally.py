"""Count the permuted pairs that reach each observed pair, and turn the counts into rates.

Each observed pair's R^2 is a cut-off. Permutations come in small batches, in a fixed order,
and the deepest cut-offs close as soon as they need no more. Later permutations are then searched
less deep, which is where the time is saved.

``pval_adj`` is the single-step maxT of Westfall and Young (1993). The estimate of the FDR at rank k
is the mean count of permuted pairs that reach that cut-off, over k.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._labellings import Labellings
from .._statistic import count_at_least, tie_band
from ._spread import Spread, flip_correction

LARGEST_Q = 0.25  # above this a q-value is reported as 1
_HEAD_COUNT = 50  # a cut-off takes all permutations if fewer pairs reach it in an average one
_USUAL_PERMUTATIONS = 1000
_FEWEST_SOURCES = 32  # permutations that it takes to supply the usual number of pairs
# A cut-off is clearly not significant once two bets on its false shares, each at most 1, have on
# average grown 12,000-fold. A bet puts this part of its wealth on each share being above LARGEST_Q:
# the bold one wins fast if the shares are steady, and the careful one if they come in bursts. If
# their true mean is at most LARGEST_Q, Ville's inequality puts the chance of that at 1 in 12,000.
_STAKES, _FUTILE_GROWTH = np.array([0.9, 0.3]), 12_000


class TailRule(NamedTuple):
    """A cut-off takes no more permutations once ``enough`` permuted pairs have reached it."""

    enough: int
    most_from_one: int  # so that a few bursts of pairs cannot close it


def tail_rule(n_perms: int) -> TailRule:
    enough = _HEAD_COUNT * max(n_perms, _USUAL_PERMUTATIONS)
    return TailRule(enough, _HEAD_COUNT * _USUAL_PERMUTATIONS // _FEWEST_SOURCES)


@dataclass(frozen=True)
class Calibration:
    """The rates of the observed pairs, best first."""

    pval_adj: np.ndarray
    qval: np.ndarray
    qval_perms: np.ndarray  # how many permutations each q-value rests on; all, where it is 1
    best_r2: np.ndarray  # of each permutation


class Tally:
    def __init__(
        self, r2: np.ndarray, labellings: Labellings, rule: TailRule | None, spread: Spread | None
    ) -> None:
        """``r2`` is the whole observed partition, best first. ``spread`` corrects sign flips."""
        self._labellings, self._rule = labellings, rule
        self._flips = flip_correction(spread, labellings) if spread and labellings.flipped else None
        self._cutoffs = np.minimum.accumulate(tie_band(r2)[0])
        self._ranks = np.arange(1, len(r2) + 1)
        self._counts, self._capped_counts, self._n_perms = np.zeros((3, len(r2)), np.int64)
        self._log_wealth = np.zeros((len(_STAKES), len(r2)))
        self._n_open = len(r2)
        self._best: list[float] = []

    def floor(self, permutations: slice) -> float:
        """The R^2 down to which these permutations, which are yet to be added, must be searched."""
        n_open = self._n_open  # read once, as a task may ask while a batch is added
        r2 = max(self._cutoffs[n_open - 1], 0.0) if n_open else 1.0
        return self._flips.floor(permutations, r2) if self._flips else r2

    def add(self, batch: list[np.ndarray]) -> None:
        """Take in the next permutations' pairs: each one's best, and all that reach ``floor``.

        Each row is ascending, as the tasks can sort in parallel.
        """
        if self._flips:
            batch = [self._flips.apply(k, r2) for k, r2 in enumerate(batch, len(self._best))]
        self._best += [r2[-1] for r2 in batch]
        opened = slice(self._n_open)
        counts = np.array([len(r2) - r2.searchsorted(self._cutoffs[opened]) for r2 in batch])
        self._counts[opened] += counts.sum(axis=0)
        self._n_perms[opened] += len(batch)
        # Counts only grow, so an estimate that is too large to report already will stay so.
        needed = self._labellings.rate(self._counts[opened]) / self._ranks[opened] <= LARGEST_Q
        if self._rule:
            self._capped_counts[opened] += np.minimum(counts, self._rule.most_from_one).sum(axis=0)
            needed &= self._capped_counts[opened] < self._rule.enough
            excess = np.minimum(counts / self._ranks[opened], 1.0) / LARGEST_Q - 1
            self._log_wealth[:, opened] += np.log1p(_STAKES[:, None, None] * excess).sum(axis=1)
            total = np.logaddexp.reduce(self._log_wealth[:, opened])
            needed &= total < np.log(len(_STAKES) * _FUTILE_GROWTH)
        self._n_open = int(np.flatnonzero(needed).max(initial=-1)) + 1

    def result(self) -> Calibration:
        n_all, best = len(self._labellings), np.array(self._best)
        estimates = self._labellings.rate(self._counts * n_all / self._n_perms) / self._ranks
        qval = np.minimum.accumulate(estimates[::-1])[::-1]
        lows = np.flatnonzero(estimates == qval)  # each q-value is the estimate at the next one
        qval_perms = self._n_perms[lows[lows.searchsorted(np.arange(len(qval)))]]
        reported = qval <= LARGEST_Q
        return Calibration(
            pval_adj=self._labellings.rate(count_at_least(best, self._cutoffs)),
            qval=np.where(reported, qval, 1.0),
            qval_perms=np.where(reported, qval_perms, n_all),
            best_r2=best,
        )
