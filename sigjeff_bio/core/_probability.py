"""Turn a rule's scores into probabilities that hold in new samples."""

import numpy as np
from scipy import special

_HALVINGS = 60  # of the interval, which takes it under a float's precision
_SUREST = 1e-15  # so that a loss stays finite


def evidence_of(scores: np.ndarray, share: np.ndarray | float) -> np.ndarray:
    """A discriminant's log odds without its prior ``share``, and damped far from the cut-off.

    A few samples score absurdly high. Undamped, they would flatten the slope so much that the
    prior decided the samples near the cut-off, which costs accuracy.
    """
    return np.arcsinh(scores - special.logit(share))


def calibration_slope(evidence: np.ndarray, y: np.ndarray, n_repeats: int, most: float) -> float:
    """The factor in [0, ``most``] on ``evidence`` that, with the prior, has least loss.

    The labels ``y`` are smoothed as Platt (1999) has it, so that a perfect separation of few
    samples does not give certainty. Each sample is in ``y`` ``n_repeats`` times.
    """
    n_group, n_others = y.sum() / n_repeats, (1 - y).sum() / n_repeats
    targets = np.where(y == 1, (n_group + 1) / (n_group + 2), 1 / (n_others + 2))
    prior, low, high = special.logit(y.mean()), 0.0, most
    for _ in range(_HALVINGS):  # the loss is convex, so its derivative only rises
        middle = (low + high) / 2
        is_too_steep = evidence @ (special.expit(middle * evidence + prior) - targets) >= 0
        low, high = (low, middle) if is_too_steep else (middle, high)
    return low


def log_loss(probabilities: np.ndarray, y: np.ndarray) -> float:
    of_truth = np.where(y == 1, probabilities, 1 - probabilities)
    return float(-np.log(np.maximum(of_truth, _SUREST)).mean())
