"""How pairs do in samples that played no part in choosing them or their weights."""

from typing import NamedTuple

import numpy as np

from .._design import Design
from ..pairs import Ranking
from ._fit import Fit, adjusted, dot, unit


class HeldOut(NamedTuple):
    """A value for each pair.

    A correlation among a handful of samples is biased towards 0. So a fold gives the three sums
    that make one, which are added over the folds before they are divided.
    """

    effect: np.ndarray  # the AUC, the concordance or the correlation
    effect_1: np.ndarray  # that of gene 1 alone
    pair_xy: np.ndarray  # x is the pair's score, and y the response
    pair_xx: np.ndarray
    pair_yy: np.ndarray
    partner_xy: np.ndarray  # x is gene 2, in the direction of its weight; both are less gene 1
    partner_xx: np.ndarray
    partner_yy: np.ndarray


def held_out(
    values: np.ndarray, response: np.ndarray, design: Design, is_held: np.ndarray, ranking: Ranking
) -> HeldOut:
    """Fit on the samples that are not held out, and measure in the others.

    ``values`` are as ``adjusted`` takes them, for all samples. ``ranking`` is of the held-out
    samples. Those are too few to be adjusted and scaled by themselves, so that is done for all
    samples together, which takes no labels.
    """
    training, response = design.of_samples(~is_held), response - response[0]
    fit = Fit.of(adjusted(values[~is_held], training), training.residuals(response[~is_held]))
    genes, y = adjusted(values, design), unit(design.residuals(response))
    first = unit(genes[:, 0][:, is_held])

    def sums(x: np.ndarray, given: np.ndarray) -> list[np.ndarray]:
        a, b = (one[..., is_held] - one[..., is_held].mean(-1, keepdims=True) for one in (x, y))
        a, b = (one - dot(one, given) * given for one in (a, b))
        return [dot(*two)[:, 0] for two in ((a, b), (a, a), (b, b))]

    return HeldOut(
        *fit.effects(genes[..., is_held], y[is_held], ranking),
        *sums(fit.score(genes), 0 * first),
        *sums(fit.own_part(genes), first),
    )


def smoothed(
    places: np.ndarray, values: np.ndarray, weights: np.ndarray, n_places: int
) -> np.ndarray:
    """For the places 1 to ``n_places`` of a list, a straight line in the log of the place.

    A single place's mean is too noisy to report. The line never rises, as the list is best first.
    """
    x, wanted = np.log(places), np.log(np.arange(1, n_places + 1))
    centre, level = np.average(x, weights=weights), np.average(values, weights=weights)
    slope = weights @ ((x - centre) * values) / (weights @ (x - centre) ** 2) if np.ptp(x) else 0
    return level + min(slope, 0) * (np.minimum(wanted, x.max()) - centre)
