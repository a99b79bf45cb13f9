"""Two classes, and several groups that are each compared with the rest."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from scipy import special

from .._identity import label_text
from .._messages import InputError, choices, counted, listing, option, warn
from ..core import Labellings, Moments, Rule, TwoClasses, auc_interval, log_loss, mahalanobis
from ._labels import find_label, label_codes, near_twins
from ._nouns import sample_noun
from ._response import Measure, Reading, Response

REST = "rest"
SMALLEST_CLASS = 2
# Labels that mean nothing without the name of their column.
_CODE = re.compile(r"[-+\d.]+|.|true|false|yes|no|pos(itive)?|neg(ative)?|high|low", re.IGNORECASE)


@dataclass(frozen=True)
class Classes(Response):
    """The values are 1 for the group and 0 for the reference."""

    group: Any = None
    reference: Any = None

    kind = "two classes"
    statistic = Measure(
        "mahalanobis", "Mahalanobis statistic", "m", "Mahalanobis distance between the class means"
    )
    statistic_format = ".3g"
    effect, chance = Measure("auc", "AUC", "AUC", "AUC"), 0.5
    interval = "DeLong's, on the logit scale"
    lacks: ClassVar = {"r_squared": "Classes have none; use mahalanobis."}
    apart_from_it = "Within a class"
    suits_sam = True

    def read(self, obs: pd.DataFrame) -> Reading:
        codes, names = self._codes(obs)
        against_rest = isinstance(self.reference, str) and self.reference == REST
        if against_rest and REST in names:
            if len(names) > 2:
                raise InputError(
                    f"{option('reference', REST)} is ambiguous, as {self.place} has a label "
                    "'rest'. Rename that label."
                )
            against_rest = False
        chosen, other = (
            None if label is None else find_label(label, names, self.place)
            for label in (self.group, None if against_rest else self.reference)
        )
        if len(names) > 2 and (chosen is None or (other is None and not against_rest)):
            raise InputError(self._too_many(self.labels_in(obs), names))
        if chosen is None:
            chosen = 1 if other is None else 1 - other
        if other is None and not against_rest:
            other = 1 - chosen
        if chosen == other:
            raise InputError(
                f"{option('group')} and {option('reference')} are both {names[chosen]!r}. "
                f"{choices('', names)}"
            )
        used = codes >= 0 if against_rest else np.isin(codes, [chosen, other or 0])
        settled = Classes(self.groupby, names[chosen], REST if other is None else names[other])
        return Reading(settled, np.where(used, codes == chosen, np.nan), codes < 0)

    def _codes(self, obs: pd.DataFrame) -> tuple[np.ndarray, list[str]]:
        codes, names = label_codes(self.labels_in(obs))
        if len(names) < 2:
            raise InputError(
                f"{self.place} needs two labels, but has {listing(names)}. Choose another column."
            )
        return codes, names

    def _too_many(self, labels: pd.Series, names: list[str]) -> str:
        message = (
            f"{self.place} has {len(names):,} labels: {listing(names, most=12)}. Set "
            f"{option('group')}, and set {option('reference')} to another label or to 'rest'."
        )
        if twins := near_twins(names):
            message += (
                f" {listing(twins)} differ only by case or spaces; respell them if they agree."
            )
        if pd.api.types.is_numeric_dtype(labels):
            message += f" For a numeric trait, set {option('numeric', True)}."
            message += f" For a survival time, set {option('event')}."
        return message

    def check(self, values: np.ndarray) -> None:
        for code, name in ((1, self.group), (0, self.reference)):
            if (size := int(np.count_nonzero(values == code))) < SMALLEST_CLASS:
                raise InputError(
                    f"The class {name!r} of {self.place} has {counted(size, 'sample')}, and each "
                    f"needs at least {SMALLEST_CLASS}. Choose another class, or merge it with one."
                )

    def record(self, values: np.ndarray) -> dict[str, Any]:
        sizes = {"n_group": int(values.sum()), "n_reference": int((1 - values).sum())}
        return super().record(values) | {"group": self.group, "reference": self.reference} | sizes

    @property
    def class_names(self) -> tuple[str, str]:
        return self.reference, self.group

    def classes(self, values: np.ndarray) -> TwoClasses:
        return TwoClasses(np.flatnonzero(values == 1), np.flatnonzero(values == 0))

    def scores(self, r2: np.ndarray, labellings: Labellings) -> dict[str, np.ndarray]:
        return {self.statistic.name: mahalanobis(r2, labellings)}

    def score_of_one(self, t: np.ndarray, params: Mapping[str, Any]) -> np.ndarray:
        return t**2 / params["label_variation"]

    def rule(self, moments: Moments) -> Rule:
        return moments.discriminant()

    def ends(self, moments: Moments) -> tuple[float, float]:
        return -moments.response_mean, 1 - moments.response_mean

    def predicted(self, scores: np.ndarray, log_odds: np.ndarray | None = None) -> dict[str, Any]:
        codes = np.where(np.isnan(scores), -1, (scores if log_odds is None else log_odds) > 0)
        labels = pd.Categorical.from_codes(codes, pd.Index(self.class_names, dtype=object))
        calibrated = {} if log_odds is None else {"probability": special.expit(log_odds)}
        return {"score": scores, "label": labels, **calibrated}

    def judged(self, predicted: Mapping[str, Any], values: np.ndarray) -> dict[str, float]:
        scores, classes = predicted["score"], self.classes(values)
        is_right = predicted["label"].codes == values
        sensitivity, specificity = (float(is_right[part].mean()) for part in classes)
        probabilities = predicted.get("probability", np.full(len(values), np.nan))
        known = ~np.isnan(probabilities)
        return {
            "accuracy": float(is_right.mean()),
            "balanced_accuracy": (sensitivity + specificity) / 2,
            "sensitivity": sensitivity,
            "specificity": specificity,
            **self._with_interval(auc_interval(np.unique(scores, return_inverse=True)[1], classes)),
            "log_loss": log_loss(probabilities[known], values[known]) if known.any() else np.nan,
        }

    def as_in(self, found: Response, obs: pd.DataFrame) -> Response:
        super().as_in(found, obs)
        labels = label_codes(self.labels_in(obs))[1]
        theirs, given = (
            {r: getattr(one, r) for r in ("group", "reference")} for one in (found, self)
        )
        ours = {role: theirs[role] if name is None else name for role, name in given.items()}
        absent = [r for r in theirs if given[r] is None and theirs[r] not in (*labels, REST)]
        if absent and len(labels) == 2 and any(name is not None for name in given.values()):
            ours[absent[0]] = None  # the one label that is left
        elif absent:
            raise InputError(
                f"The labels do not correspond. The pairs were found for {theirs['group']!r} "
                f"against {theirs['reference']!r}, and {self.place} has {listing(labels)}. Set "
                f"{option('group')} to the label that means {theirs['group']!r}, and set "
                f"{option('reference')} to the one that means {theirs['reference']!r}."
            )
        for role, other in (("group", "reference"), ("reference", "group")):
            if given[role] is not None and label_text(given[role]) == theirs[other]:
                warn(
                    f"{theirs[other]!r} is the {role} here, and was the {other} in the discovery. "
                    "That is right only if the two cohorts use this label for opposite classes. "
                    f"Otherwise leave out {option(role)}."
                )
                if given[other] is None and len(labels) == 2:
                    ours[other] = None
                break
        return replace(self, **ours)

    def named(self, label: str) -> str:
        return f"{self.groupby} = {label}" if _CODE.fullmatch(label) else label

    def describe(self, params: Mapping[str, Any]) -> str:
        return (
            f"{self.named(self.group)} ({counted(params['n_group'], sample_noun(params))}) against "
            f"{self.reference} ({params['n_reference']:,})"
        )

    def least_design(self, noun: str) -> str:
        return f"4 {noun}s against 3, or 6 matched pairs"

    def direction(self, sign: float) -> str:
        return f"is {'higher' if sign > 0 else 'lower'} in {self.named(self.group)}"

    @property
    def difference(self) -> str:
        return f"mean in {self.named(self.group)} less that in {self.named(self.reference)}"

    def in_sample(
        self, pairs: pd.DataFrame, params: Mapping[str, Any]
    ) -> tuple[pd.Series, pd.Series]:
        return pairs["auc"], pairs["auc_1"]


@dataclass(frozen=True)
class Groups(Classes):
    """The values number the labels in sorted order, whatever the order of the categories."""

    group: Any = "the group"
    reference: Any = "the rest"

    def read(self, obs: pd.DataFrame) -> Reading:
        codes, names = self._codes(obs)
        if len(names) > max(len(codes) / SMALLEST_CLASS, 2):
            raise InputError(
                f"{self.place} has {len(names):,} labels for {len(codes):,} samples, so it "
                "holds no groups. Choose the column of clusters or cell types."
            )
        places = np.argsort(np.argsort(np.array(names, dtype=object)))
        return Reading(self, np.append(places, np.nan)[codes], codes < 0)

    def check(self, values: np.ndarray) -> None:
        Response.check(self, values)  # each group's size is checked when its turn comes

    def record(self, values: np.ndarray) -> dict[str, Any]:
        return Response.record(self, values)

    def numbers(self, obs: pd.DataFrame, wanted: list[Any] | None) -> dict[str, int]:
        """The labels ``wanted``, or all in their usual order, each with its value."""
        names = label_codes(self.labels_in(obs))[1]
        chosen = (
            names if wanted is None else [names[find_label(n, names, self.place)] for n in wanted]
        )
        if not chosen:
            raise InputError(f"{option('groups')} is empty. Leave it out to test all of them.")
        return {name: sorted(names).index(name) for name in chosen}

    def against_rest(self, group: str) -> Classes:
        return Classes(self.groupby, group, REST)
