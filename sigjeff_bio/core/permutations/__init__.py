"""Search-aware error rates: every permutation repeats the search that found the pairs."""

from ._calibration import calibrate
from ._tally import LARGEST_Q, Calibration, TailRule, tail_rule

__all__ = ["LARGEST_Q", "Calibration", "TailRule", "calibrate", "tail_rule"]
