"""The area under the ROC curve of many scores on the same samples.

In sparse data most samples share one score. Those are only counted, and the others are sorted.
"""

from typing import NamedTuple

import numpy as np

from ..runtime import inlined, kernel

_TIE = 1e-14  # scores are fits of a response of unit length, so this is their rounding error
_N_SAMPLED = 31  # the median of this many scores is taken for the common one; affects speed only


class _Class(NamedTuple):
    """One class of samples, with a row for each score."""

    samples: np.ndarray  # their columns in the scores
    scores: np.ndarray  # rows x samples: those that are not the common one, then infinity
    sizes: np.ndarray  # how many of each row are not the common one


def aucs(scores: np.ndarray, classes: tuple[np.ndarray, np.ndarray]) -> np.ndarray:
    """For each row, the chance that a sample of the first class beats one of the second.

    ``classes`` holds the samples of each. A tie counts half.
    """
    scores = np.ascontiguousarray(scores)  # another layout would be compiled anew
    sampled = np.sort(scores[:, :: max(scores.shape[1] // _N_SAMPLED, 1)][:, :_N_SAMPLED], axis=1)
    common, result = sampled[:, sampled.shape[1] // 2].copy(), np.empty(len(scores))
    group, others = (
        _Class(samples, np.empty((len(scores), len(samples))), np.empty(len(scores), np.int64))
        for samples in classes
    )
    for one in (group, others):
        one.scores[:, : _gather(scores, common, one)].sort(axis=1)
    _count_wins(group, others, common, result)
    return result


@kernel
def _gather(scores: np.ndarray, common: np.ndarray, one: _Class) -> int:
    """Write ``one.scores`` and ``one.sizes``, and return the largest size.

    ``scores`` is rows x all samples, and ``common`` holds each row's common score, which is left
    out.
    """
    width = 0
    for row in range(len(scores)):
        size = 0
        for sample in one.samples:  # without a branch, as the next value overwrites a common one
            one.scores[row, np.uint64(size)] = score = scores[row, np.uint64(sample)]
            size += score != common[row]
        one.sizes[row], width = size, max(width, size)
    for row in range(len(scores)):
        for place in range(one.sizes[row], width):
            one.scores[row, place] = np.inf
    return width


@inlined
def _half_wins(score: float, other: float) -> int:
    """2 if ``score`` beats ``other``, 1 if they tie up to rounding, and otherwise 0."""
    return int(other < score - _TIE) + int(other <= score + _TIE)


@kernel
def _count_wins(group: _Class, others: _Class, common: np.ndarray, result: np.ndarray) -> None:
    """Write to ``result`` each row's AUC: the Mann-Whitney U of ``group``, scaled to [0, 1].

    The rows of both classes must be ascending, so that one merge counts the ``others`` that each
    score beats or ties with. ``common`` holds the score of the samples that a row leaves out.
    """
    for row in range(len(result)):
        ours, theirs = (
            group.scores[row, : group.sizes[row]],
            others.scores[row, : others.sizes[row]],
        )
        our_common, their_common = len(group.samples) - len(ours), len(others.samples) - len(theirs)
        total, beaten, reached = our_common * their_common, 0, 0
        for score in ours:
            while beaten < len(theirs) and theirs[np.uint64(beaten)] < score - _TIE:
                beaten += 1
            reached = max(reached, beaten)
            while reached < len(theirs) and theirs[np.uint64(reached)] <= score + _TIE:
                reached += 1
            total += beaten + reached + their_common * _half_wins(score, common[row])
        for other in theirs:
            total += our_common * _half_wins(common[row], other)
        result[row] = total / (2 * len(group.samples) * len(others.samples))
