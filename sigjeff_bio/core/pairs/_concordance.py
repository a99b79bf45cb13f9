"""Harrell's concordance: how often the sample with the higher score has its event first."""

from typing import NamedTuple

import numpy as np
from scipy import special

from ..runtime import kernel
from ._intervals import Z, least_behind_perfect

_TIE = 1e-12  # of a score's largest value


class Lifetimes(NamedTuple):
    """Each sample's follow-up. Samples are only compared within their stratum."""

    times: np.ndarray
    events: np.ndarray  # False if the time is censored
    strata: np.ndarray

    @property
    def name(self) -> str:
        return "concordance"

    def of_samples(self, keep: np.ndarray) -> "Lifetimes":
        return Lifetimes(self.times[keep], self.events[keep], self.strata[keep])

    def areas(self, scores: np.ndarray) -> np.ndarray:
        """For each row of scores x samples; a half if no two samples can be compared."""
        counts = np.array([self._counts(row).sum(axis=1) for row in scores])
        return np.divide(
            counts[:, 0], counts[:, 1], np.full(len(scores), 0.5), where=counts[:, 1] > 0
        )

    def interval(self, score: np.ndarray) -> tuple[float, float, float]:
        """With the infinitesimal jackknife's standard error, on the logit scale."""
        wins, compared = self._counts(score)
        if not compared.any():
            return 0.5, 0.0, 1.0
        if (value := float(wins.sum() / compared.sum())) in (0, 1):
            least = least_behind_perfect(int(self.events.sum()), len(score) // 2)
            return (value, least, 1.0) if value else (value, 0.0, 1 - least)
        error = np.linalg.norm(wins - value * compared) / (compared.sum() / 2)
        low, high = special.expit(
            special.logit(value) + np.array([-Z, Z]) * error / (value * (1 - value))
        )
        return value, float(low), float(high)

    def _counts(self, score: np.ndarray) -> np.ndarray:
        """For each sample, its concordant comparisons and all of them."""
        counts = np.zeros((2, len(score)))
        scaled = np.ascontiguousarray(score / (np.abs(score).max() or 1.0))
        _compare(scaled, self.times, self.events, self.strata, counts)
        return counts


@kernel
def _compare(
    score: np.ndarray, times: np.ndarray, events: np.ndarray, strata: np.ndarray, counts: np.ndarray
) -> None:
    """Add each comparison to ``counts``, 2 x samples, for both of its samples.

    An event is compared with all who outlast it, as one who is censored at that very time does.
    """
    for first in range(len(score)):
        for other in range(len(score) * events[first]):
            outlasts = times[other] > times[first] or (
                times[other] == times[first] and not events[other]
            )
            if outlasts and strata[other] == strata[first]:
                gap = score[first] - score[other]
                win = 0.5 if abs(gap) <= _TIE else 1.0 * (gap > 0)
                for sample in (first, other):
                    counts[0, sample] += win
                    counts[1, sample] += 1
