"""Bounds on what a partner can add to one gene, which rule out most partners.

Partner j adds the gain (r_j - c r_i)^2 / (1 - c^2) to the R^2 of gene i; r_j - c r_i is its
residual. All of this is in float32 on approximate correlations, with allowances for both, so no
best partner is ever lost. An argument ``error`` is the most by which such a c can be off.
"""

import math
from typing import NamedTuple

import numpy as np

from .._statistic import KEY_WIDTH, PERFECT
from ..runtime import inlined
from ._lanes import LANES

_ONE, _ZERO = np.float32(1), np.float32(0)
_MARGIN = np.float32(1e-5)  # relative; far more than the float32 roundings in one gain
_TIE = np.float32(KEY_WIDTH)  # gains that differ by less may yet tie


class Screening(NamedTuple):
    """How the screening of gene i's partners stands. Kernels return a new one."""

    r_i: np.float32  # gene i's correlation with the labelling
    min_gain: np.float32  # needed to be the best: required, or sure to be had from some partner
    n_kept: int  # places of KeptPartners that are filled


class KeptPartners(NamedTuple):
    """Working memory: the partners that were not ruled out when they were read."""

    genes: np.ndarray
    max_gain: np.ndarray  # for each; min_gain may have risen past it since
    clusters: np.ndarray  # a bit for each that is still to be read, 64 to a number
    waiting: np.ndarray  # genes whose c is yet to be computed
    lanes_r: np.ndarray  # r of 64 of those
    lanes_c: np.ndarray  # their c with gene i


def new_kept_partners(n_genes: int, n_clusters: int) -> KeptPartners:
    return KeptPartners(
        genes=np.empty(n_genes, np.int64),
        max_gain=np.empty(n_genes, np.float32),
        clusters=np.empty(n_clusters // LANES, np.uint64),
        waiting=np.empty(n_genes, np.uint32),
        lanes_r=np.zeros(LANES, np.float32),
        lanes_c=np.zeros(LANES, np.float32),
    )


@inlined
def start_screening(r_i: np.float32, least_r2: float) -> Screening:
    """Start on a gene with correlation ``r_i``, whose pair must at least tie with ``least_r2``."""
    alone = float(r_i * r_i * (_ONE + _MARGIN))
    min_gain = least_r2 - KEY_WIDTH * math.sqrt(least_r2) - 2 * PERFECT - alone
    return Screening(r_i, np.float32(max(min_gain, 0.0)), 0)


@inlined
def is_too_weak(r: np.float32, largest_c: np.float32, least_r2: float) -> np.bool_:
    """Whether a gene with this ``r`` falls short of ``least_r2`` with any partner no stronger.

    Such a pair has an R^2 of at most 2 r^2 / (1 - |c|), and |c| is at most ``largest_c``.
    """
    return 2 * r * r < max(_ONE - largest_c, _ZERO) * (least_r2 * (_ONE - _MARGIN) - 2 * KEY_WIDTH)


@inlined
def may_reach(screen: Screening, r: np.float32, c: np.float32) -> np.bool_:
    """Whether a partner could reach ``min_gain``, if its |r| and true |c| are at most these."""
    return (r + c * abs(screen.r_i)) ** 2 >= screen.min_gain * (_ONE - c * c - _MARGIN)


@inlined
def float_test_limit(screen: Screening, error: np.float32) -> np.float32:
    """The ``limit`` for ``passing``: what residual^2 + min_gain c^2 must reach.

    With the true c it would be ``min_gain``, which tests the gain without a division. If c is off
    by ``error``, residual^2 loses at most 2 error |r_i| sqrt(min_gain), as it matters only up to
    ``min_gain``, and c^2 loses at most 2 error.
    """
    loss = np.float32(2) * error * (math.sqrt(screen.min_gain) * abs(screen.r_i) + screen.min_gain)
    return screen.min_gain * (_ONE - _MARGIN) - loss


@inlined
def hopeless_r(
    screen: Screening, low: np.float32, high: np.float32
) -> tuple[np.float32, np.float32]:
    """The two r between which a partner cannot reach ``min_gain``, if ``low`` <= c <= ``high``.

    It needs an r at least sqrt(min_gain (1 - c^2)) away from c r_i. That root is concave in c, so
    the nearest such r on either side comes from one of the two bounds.
    """
    low, high = max(low, -_ONE), min(high, _ONE)
    root = math.sqrt(screen.min_gain) * (_ONE - _MARGIN)
    at_low, at_high = root * math.sqrt(_ONE - low * low), root * math.sqrt(_ONE - high * high)
    low, high = low * screen.r_i, high * screen.r_i
    return max(low - at_low, high - at_high), min(low + at_low, high + at_high)


@inlined
def keep_if_possible(
    screen: Screening, kept: KeptPartners, j: int, r_j: np.float32, c: np.float32, error: np.float32
) -> Screening:
    """Add partner ``j`` to ``kept`` if its gain could reach ``min_gain``; return the new state.

    ``r_j`` is its correlation with the labelling, and ``c`` that with gene i. ``min_gain`` rises to
    the least gain that ``j`` can have, less the width of a tie. It stays short of an R^2 of 1, as
    all perfect pairs tie.
    """
    r_i, min_gain, n_kept = screen
    residual, slack = abs(r_j - c * r_i), error * abs(r_i)
    high_c, low_c = abs(c) + error, max(abs(c) - error, _ZERO)
    most = np.float32(np.inf)  # the two may be collinear, and then nothing is known
    if high_c < _ONE:
        most = (residual + slack) ** 2 * (_ONE + _MARGIN) / (_ONE - high_c * high_c)
        least = max(residual - slack, _ZERO) ** 2 / (_ONE - low_c * low_c)
        min_gain = max(min_gain, min(least, _ONE - r_i * r_i - _MARGIN) * (_ONE - _MARGIN) - _TIE)
    kept.genes[n_kept], kept.max_gain[n_kept] = j, most
    return Screening(r_i, min_gain, n_kept + 1 if most >= min_gain else n_kept)
