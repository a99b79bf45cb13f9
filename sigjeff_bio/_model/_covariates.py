"""What the discovery's covariates did to the genes, so that new samples can be adjusted too."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._input import Covariate
from .._messages import InputError
from ..core import Design

# A rarer level's shift would be noise, and would give away its few samples' name and values.
_FEWEST_IN_LEVEL = 5


@dataclass(frozen=True)
class Effect:
    """Of one covariate. Shifts are from the discovery's average."""

    name: str
    levels: list[str] | None  # None if it is a quantity
    mean: float  # of a quantity
    shifts: np.ndarray  # a row of genes for each level; or one, for each unit of the quantity

    def on(self, covariate: Covariate) -> np.ndarray:
        """Samples x genes; NaN for a sample without a value, or with a level that is not known."""
        if self.levels is None:
            if covariate.levels:
                raise InputError(
                    f"{self.name!r} was a quantity in the discovery, and holds text such as "
                    f"{covariate.levels[0]!r} here. Convert it to numbers."
                )
            return np.outer(covariate.values - self.mean, self.shifts[0])
        places: dict[str | None, int] = {level: place for place, level in enumerate(self.levels)}
        rows = [places.get(text, -1) for text in covariate.texts()]
        return np.vstack([self.shifts, np.full(self.shifts.shape[1], np.nan)])[rows]


def fit_effects(
    values: np.ndarray, y: np.ndarray, blocks: np.ndarray, covariates: Sequence[Covariate]
) -> list[Effect]:
    """From the linear model of each gene on the blocks, the response and the covariates."""
    if not covariates:
        return []
    terms = [covariate.terms() for covariate in covariates]
    within = Design.of(blocks).residuals(np.column_stack([y, *terms]))
    lengths = np.linalg.norm(within, axis=0)
    lengths[lengths == 0] = np.inf
    slopes = np.linalg.lstsq(within / lengths, values - values[0], None)[0] / lengths[:, None]
    parts = np.split(slopes[1:], np.cumsum([own.shape[1] for own in terms])[:-1])
    return [_effect(*each) for each in zip(covariates, parts, strict=True)]


def _effect(covariate: Covariate, slopes: np.ndarray) -> Effect:
    if covariate.levels is None:
        return Effect(covariate.name, None, float(covariate.values.mean()), slopes)
    codes, sizes = np.unique(covariate.values.astype(int), return_counts=True)
    shifts = np.vstack([np.zeros(slopes.shape[1]), slopes])
    shifts, kept = shifts - sizes @ shifts / sizes.sum(), sizes >= _FEWEST_IN_LEVEL
    return Effect(covariate.name, [covariate.levels[k] for k in codes[kept]], 0.0, shifts[kept])


def adjusted(
    values: np.ndarray, effects: Sequence[Effect], covariates: Sequence[Covariate]
) -> np.ndarray:
    """A sample counts as average in what is not known of it."""
    for effect, covariate in zip(effects, covariates, strict=True):
        values = values - np.nan_to_num(effect.on(covariate))
    return values
