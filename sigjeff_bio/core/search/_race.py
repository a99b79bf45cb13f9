"""Bounds on what a partner can add to one gene, and the list of partners still in the running.

Partner j adds the gain (r_j - c r_i)^2 / (1 - c^2) to the R^2 of gene i; r_j - c r_i is its
residual. The bar is a gain that is required, or that some partner surely has. All of this is in
float32 on approximate correlations, with allowances for both, so no best partner is ever lost.
"""

import math
from typing import NamedTuple

import numpy as np

from .._statistic import KEY_WIDTH, PERFECT
from ..runtime import inlined
from ._lanes import LANES
from ._tiles import BYTE_ONE

_ONE, _ZERO = np.float32(1), np.float32(0)
_MARGIN = np.float32(1e-5)  # relative; far more than the float32 roundings in one gain
_TIE = np.float32(KEY_WIDTH)  # gains that differ by less may yet tie
R_ONE = BYTE_ONE * 128  # an r of 1 in 16 bits: the product of a c and an r in one byte each


class Race(NamedTuple):
    """How the search for one gene's best partner stands."""

    r_i: np.float32
    bar: np.float32
    size: int  # of the candidates


class Candidates(NamedTuple):
    """Working memory: the partners that are in the running, and the lanes that are being read."""

    genes: np.ndarray
    most_gain: np.ndarray
    lanes_r: np.ndarray
    lanes_c: np.ndarray


def new_candidates(n_genes: int) -> Candidates:
    room = 2 * n_genes  # a gene can come up once as a neighbour, and once as a strong gene
    lanes_r, lanes_c = np.zeros((2, LANES), np.float32)
    return Candidates(np.empty(room, np.int64), np.empty(room, np.float32), lanes_r, lanes_c)


@inlined
def start_race(r_i: float, least_r2: float) -> Race:
    """A race for the partners with which R^2 ties with ``least_r2`` or is above it."""
    bar = least_r2 - KEY_WIDTH * math.sqrt(least_r2) - 2 * PERFECT - r_i * r_i
    return Race(np.float32(r_i), np.float32(max(bar, 0.0)), 0)


@inlined
def weakest_useful(race: Race, c: np.float32) -> np.float32:
    """The |r| that a partner with |c| up to ``c`` needs: its residual is at most |r| + |c r_i|."""
    needed = math.sqrt(race.bar * max(_ONE - c * c, _ZERO))
    return needed * (_ONE - _MARGIN) - c * abs(race.r_i)


@inlined
def quick_limit(race: Race, error: np.float32) -> np.float32:
    """What residual^2 + bar c^2 must reach. That tests the gain without a division.

    With the true c the limit would be the bar itself. The rest is the most that the two terms can
    lose if c is off by ``error``: residual^2 matters only up to the bar, and |c| is at most 1.
    """
    loss = np.float32(2) * error * (math.sqrt(race.bar) * abs(race.r_i) + race.bar)
    return race.bar * (_ONE - _MARGIN) - loss


@inlined
def byte_test(race: Race, largest_c: np.float32, error: np.float32) -> tuple[int, int, int]:
    """The last arguments of ``passing_bytes``, for partners whose true |c| is up to ``largest_c``.

    The gain reaches the bar if |residual| >= sqrt(bar) sqrt(1 - c^2). Up to ``largest_c``, the last
    root is at least 1 - bend c^2, which is its chord as a function of c^2. The limit gives way by
    what the ``error`` of c and the rounding of r_i can cost, and by 3 for the other roundings.
    """
    root, reach = math.sqrt(race.bar), min(np.float64(largest_c), 1.0)
    bend = 1 / (1 + math.sqrt(1 - reach * reach))
    loss = error * (2 * root * bend * reach + abs(race.r_i)) + (reach + error) / 256
    curve = math.ceil(root * bend * R_ONE / BYTE_ONE**2 * 2**16)
    limit = max(int((root - loss) * R_ONE) - 3, 0) if curve < 2**16 else 0
    return int(np.rint(race.r_i * 128)), curve, limit


@inlined
def enter(
    race: Race, candidates: Candidates, j: int, r_j: np.float32, c: np.float32, error: np.float32
) -> Race:
    """List partner ``j`` if its gain could reach the bar, and raise the bar to its least gain."""
    r_i, bar, size = race
    residual, doubt = abs(r_j - c * r_i), error * abs(r_i)
    high_c, low_c = abs(c) + error, max(abs(c) - error, _ZERO)
    most = np.float32(np.inf)  # the two may be collinear, and then nothing is known
    if high_c < _ONE:
        most = (residual + doubt) ** 2 * (_ONE + _MARGIN) / (_ONE - high_c * high_c)
        least = max(residual - doubt, _ZERO) ** 2 / (_ONE - low_c * low_c)
        bar = max(bar, min(least, _ONE - r_i * r_i - _MARGIN) * (_ONE - _MARGIN) - _TIE)
    candidates.genes[size], candidates.most_gain[size] = j, most
    return Race(r_i, bar, size + 1 if most >= bar else size)
