"""Least squares for many pairs at once. Arrays have a row for each pair, and the samples last."""

from typing import NamedTuple

import numpy as np

from .._design import Design
from .._statistic import COLLINEAR
from ..pairs import Ranking


def adjusted(values: np.ndarray, design: Design) -> np.ndarray:
    """Pairs x 2 x samples, from samples x genes in which each pair's two stand side by side."""
    return design.residuals(values - values[0]).T.reshape(-1, 2, len(values))


def dot(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return (a * b).sum(axis=-1, keepdims=True)


def unit(x: np.ndarray) -> np.ndarray:
    """Centred, and of unit length; or zeros, if only rounding varies."""
    x = x / np.maximum(np.abs(x).max(axis=-1, keepdims=True), np.finfo(float).tiny)
    return _normalised(x - x.mean(axis=-1, keepdims=True))


def apart_from(x: np.ndarray, given: np.ndarray) -> np.ndarray:
    """What is left of ``x`` beside ``given``. All three have unit length, or none."""
    return _normalised(x - dot(x, given) * given)


def _normalised(x: np.ndarray) -> np.ndarray:
    squares = dot(x, x)
    return x / np.sqrt(np.where(squares > COLLINEAR**2, squares, np.inf))


class Fit(NamedTuple):
    """A pair's two weights, for genes on the scale on which they were fitted."""

    weights: np.ndarray  # pairs x 2 x 1
    sign_1: np.ndarray  # pairs x 1: the direction of gene 1 alone

    @classmethod
    def of(cls, genes: np.ndarray, y: np.ndarray) -> "Fit":
        units = unit(genes)
        (r_1, r_2), c = dot(units, unit(y)).swapaxes(0, 1), dot(units[:, 0], units[:, 1])
        second = (r_2 - c * r_1) / np.where(1 - c * c > COLLINEAR, 1 - c * c, np.inf)
        lengths = dot(genes, units)
        weights = np.stack([r_1 - c * second, second], axis=1)
        return cls(weights / np.where(lengths > 0, lengths, np.inf), np.where(r_1 < 0, -1.0, 1.0))

    def score(self, genes: np.ndarray) -> np.ndarray:
        return unit((self.weights * genes).sum(axis=1))

    def effects(self, genes: np.ndarray, y: np.ndarray, ranking: Ranking) -> list[np.ndarray]:
        """The effect of each pair and that of its gene 1; without a ranking, their correlations."""
        scores = self.score(genes), self.sign_1 * unit(genes[:, 0])
        return [one @ unit(y) if ranking is None else ranking.areas(one) for one in scores]

    def own_part(self, genes: np.ndarray) -> np.ndarray:
        """What gene 1 leaves of gene 2, in the direction of its weight."""
        return apart_from(unit(genes[:, 1]), unit(genes[:, 0])) * np.sign(self.weights[:, 1])

    def partial(self, genes: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Each sample's part in the correlation of gene 2 with ``y``, given gene 1."""
        return self.own_part(genes) * apart_from(unit(y), unit(genes[:, 0]))
