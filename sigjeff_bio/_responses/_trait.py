"""A numeric trait."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from .._messages import InputError, listing, option, warn
from ..core import Labellings
from ._labels import few_whole_numbers, label_codes
from ._nouns import sample_noun
from ._response import Measure, Reading, Response

# Names that mean a survival time, those that may, and those of the column that goes with one.
_LIFETIME = re.compile(
    r"surviv|surv.?time|futime|follow.?up|(time|days|months|years).?to.?"
    r"(death|event|relapse|progress|(tumou?r.?)?recurr|last|metast)|"
    r"^(os|pfs|dfs|rfs|dss|efs)($|[^a-z])",
    re.IGNORECASE,
)
_TIME = re.compile(r"time|days|weeks|months|years", re.IGNORECASE)
_STATUS = re.compile(r"event|status|dead|died|death|vital|censor|relapse", re.IGNORECASE)


@dataclass(frozen=True)
class Trait(Response):
    kind = "a numeric trait"
    statistic, statistic_format = Measure("r_squared", "R²", "R²", "joint R²"), ".2f"
    effect, chance = Measure("r", "Correlation", "r", "correlation"), 0.0
    interval = "Fisher's"
    lacks: ClassVar = dict.fromkeys(
        ["auc", "auc_1", "mahalanobis"], "A numeric trait has none; use r_squared."
    )
    apart_from_it = "Apart from the trait"
    _asked_by: ClassVar = "numeric"

    def read(self, obs: pd.DataFrame) -> Reading:
        codes, names = label_codes(labels := self.labels_in(obs))
        numbers = pd.to_numeric(pd.Series(names, dtype=object), errors="coerce").to_numpy(float)
        if not np.isfinite(numbers).all():
            raise InputError(
                f"{self.place} is not {self.kind}: it holds "
                f"{listing(np.array(names)[~np.isfinite(numbers)])}. Set those to missing, or "
                f"leave out {option(self._asked_by)} to compare two classes."
            )
        if pd.api.types.is_numeric_dtype(labels):
            return Reading(self, labels.to_numpy(float, na_value=np.nan, copy=True), codes < 0)
        return Reading(self, np.append([float(name) for name in names], np.nan)[codes], codes < 0)

    def doubts(self, obs: pd.DataFrame) -> dict[str, str]:
        statuses = [n for n in obs.columns if isinstance(n, str) and _STATUS.search(n)]
        statuses = [name for name in statuses if np.array_equal(obs[name].nunique(), 2)]
        statuses.sort(key=lambda name: not re.search("vital|dea|died", name, re.IGNORECASE))
        if not (_LIFETIME.search(self.groupby) or (_TIME.search(self.groupby) and statuses)):
            return {}
        example = f", such as {statuses[0]!r}" if statuses else ""
        return {
            "looks_like_survival": f"{self.groupby!r} looks like a survival time. As a trait, a "
            "patient who is still alive counts as if they had died, which hides most effects. Set "
            f"{option('event')} to the column of who had the event{example}."
        }

    def record(self, values: np.ndarray) -> dict[str, Any]:
        return super().record(values) | {"numeric": True}

    def strata(self, values: np.ndarray) -> np.ndarray:
        return np.zeros(len(values))

    def _alike_in_folds(self, values: np.ndarray) -> np.ndarray:
        return (values > values.mean()) * 1.0

    def scores(self, r2: np.ndarray, labellings: Labellings) -> dict[str, np.ndarray]:
        return {self.statistic.name: r2}

    def score_of_one(self, t: np.ndarray, params: Mapping[str, Any]) -> np.ndarray:
        return t**2 / (t**2 + params["df"])

    def describe(self, params: Mapping[str, Any]) -> str:
        return f"the trait {self.groupby} in {params['n_samples']:,} {sample_noun(params)}s"

    def direction(self, sign: float) -> str:
        return f"{'rises' if sign > 0 else 'falls'} with {self.groupby}"

    @property
    def difference(self) -> str:
        return "slope for each unit of the trait"

    def in_sample(
        self, pairs: pd.DataFrame, params: Mapping[str, Any]
    ) -> tuple[pd.Series, pd.Series]:
        return pairs["r_squared"] ** 0.5, (1 + params["df"] / pairs["t_1"] ** 2) ** -0.5


def seems_a_trait(labels: pd.Series) -> bool:
    """For R's formulas, which take more than two different numbers for a quantity, as lm does."""
    is_trait = pd.api.types.is_numeric_dtype(labels) and labels.nunique() > 2
    if is_trait and (codes := few_whole_numbers(labels.to_numpy(float))):
        warn(
            f"{labels.name!r} holds only {listing(codes)}, and was taken as a numeric trait. If "
            f"they are classes, set {option('group')} and {option('reference')}. If it is a "
            f"quantity, set {option('numeric', True)}."
        )
    return is_trait
