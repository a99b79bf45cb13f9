"""What every kind of outcome knows about itself."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np
import pandas as pd

from .._messages import InputError, option, spelling
from ..core import (
    Design,
    Labellings,
    Lifetimes,
    Moments,
    Ranking,
    Rule,
    TwoClasses,
    correlation_interval,
    stratified_folds,
)
from ._labels import column

_USUAL_SDS = 2.5


class Measure(NamedTuple):
    name: str  # of its column
    label: str  # on an axis
    symbol: str  # in a title
    words: str  # in a sentence


class Reading(NamedTuple):
    """A response as ``obs`` has it. The arrays have a value for each sample."""

    response: "Response"  # with all that the user left open filled in
    values: np.ndarray  # for ``settled``; NaN if the sample takes no part
    unlabelled: np.ndarray


@dataclass(frozen=True)
class Response(ABC):
    """The outcome in the column ``groupby``. ``values`` are always those of the samples in use."""

    groupby: str

    kind: ClassVar[str]  # as in "found for two classes"
    statistic: ClassVar[Measure]  # by which a search scores pairs
    statistic_format: ClassVar[str]
    effect: ClassVar[Measure]  # by which a score is judged in new samples
    chance: ClassVar[float]  # the effect of a useless score
    interval: ClassVar[str]  # whose interval the effect has
    lacks: ClassVar[dict[str, str]]  # columns that other kinds have, and what to use instead
    apart_from_it: ClassVar[str]  # as in "Within a class, the two go together"
    record_names: ClassVar[tuple[str, ...]] = ("groupby", "group", "reference", "numeric")
    suits_sam: ClassVar[bool] = False
    has_a_mean: ClassVar[bool] = True  # over the samples of one unit
    scarce_words: ClassVar[str] = "a class"  # as in "it has a class in only 3 samples"

    @property
    def place(self) -> str:
        return spelling().sample_column(self.groupby)

    @property
    def columns(self) -> str:
        """Those in which a sample needs a value, for a message."""
        return repr(self.groupby)

    @property
    def value_name(self) -> str:
        """What a colour bar of the values shows."""
        return self.groupby

    def labels_in(self, obs: pd.DataFrame) -> pd.Series:
        return column(obs, self.groupby, "obs")

    @abstractmethod
    def read(self, obs: pd.DataFrame) -> Reading: ...

    def check(self, values: np.ndarray) -> None:
        """Raise if these samples are too few."""
        if not len(values):
            raise InputError(f"No sample with a value in {self.place} is left.")

    def settled(
        self, values: np.ndarray, design: Callable[[], Design]
    ) -> tuple["Response", np.ndarray]:
        """The response of just these samples, and what the genes are correlated with."""
        return self, values

    def of_samples(self, keep: np.ndarray) -> "Response":
        """For some of the samples that it was ``settled`` for."""
        return self

    def as_read(self, values: np.ndarray) -> np.ndarray:
        """The values before they were ``settled``, which no other sample or design changes."""
        return values

    def doubts(self, obs: pd.DataFrame) -> dict[str, str]:
        """Warnings of how the column was taken, each under the flag that a result records."""
        return {}

    def record(self, values: np.ndarray) -> dict[str, Any]:
        """The parameters from which ``response_of`` makes this response again."""
        return {"groupby": self.groupby, "numeric": False}

    @property
    def class_names(self) -> tuple[str, str] | None:
        """The reference and the group, where samples fall into two classes."""
        return None

    @property
    def lifetimes(self) -> Lifetimes | None:
        """Of the samples that it was ``settled`` for, where they are times to an event."""
        return None

    def classes(self, values: np.ndarray) -> TwoClasses | None:
        """The samples of the group, and those of the reference."""
        return None

    def ranking(self, values: np.ndarray) -> Ranking:
        """What a score's effect is measured against; None for a correlation."""
        return self.classes(values)

    def scarce(self, values: np.ndarray) -> Sequence[np.ndarray]:
        """The sets of samples of which every fold needs some."""
        return self.classes(values) or [np.arange(len(values))]

    def strata(self, values: np.ndarray) -> np.ndarray:
        """A number for each sample, which is the same for those of one class."""
        return values

    def folds(
        self,
        values: np.ndarray,
        n_folds: int,
        rng: np.random.Generator,
        units: np.ndarray | None = None,
    ) -> np.ndarray:
        """Each sample's fold, such that all folds are alike in the response."""
        return stratified_folds(self._alike_in_folds(values), n_folds, rng, units)

    def _alike_in_folds(self, values: np.ndarray) -> np.ndarray:
        """0 or 1 for each sample."""
        return values

    @abstractmethod
    def scores(self, r2: np.ndarray, labellings: Labellings) -> dict[str, np.ndarray]:
        """R^2 as the statistic, under its name."""

    @abstractmethod
    def score_of_one(self, t: np.ndarray, params: Mapping[str, Any]) -> np.ndarray:
        """The statistic of single genes, from their t in the search with these parameters."""

    def rule(self, moments: Moments) -> Rule:
        """The linear rule that predicts the response."""
        return moments.regression()

    def ends(self, moments: Moments) -> tuple[float, float]:
        """How far a usual sample's value lies below the mean, and above it."""
        reach = _USUAL_SDS * moments.response_variance**0.5
        return -reach, reach

    def predicted(self, scores: np.ndarray, log_odds: np.ndarray | None = None) -> dict[str, Any]:
        """The columns of a prediction, from the rule's scores and any calibrated log odds."""
        return {"score": scores}

    def judged(self, predicted: Mapping[str, Any], values: np.ndarray) -> dict[str, float]:
        """How well the columns of a prediction agree with the true ``values``."""
        scores = predicted["score"]
        r = float(np.corrcoef(scores, values)[0, 1]) if np.ptp(scores) and np.ptp(values) else 0.0
        error = float(np.sqrt(np.mean((scores - values) ** 2)))
        return self._with_interval(correlation_interval(r, len(values) - 2)) | {"rmse": error}

    def _with_interval(self, effect: tuple[float, float, float]) -> dict[str, float]:
        ends = ("", "_low", "_high")
        return {self.effect.name + end: value for end, value in zip(ends, effect, strict=True)}

    def as_in(self, found: "Response", obs: pd.DataFrame) -> "Response":
        """This response of a new cohort, with what was left open taken from the discovery's."""
        if type(self) is not type(found):
            raise InputError(
                f"The pairs were found for {found.kind}. Leave out {option('numeric')} and "
                f"{option('event')}."
            )
        return self

    def named(self, label: str) -> str:
        """A class in a sentence."""
        return label

    @abstractmethod
    def describe(self, params: Mapping[str, Any]) -> str:
        """What was tested, in how many samples."""

    def least_design(self, noun: str) -> str:
        """The fewest samples whose permutations can give a p-value of 0.05."""
        return f"5 {noun}s"

    @abstractmethod
    def direction(self, sign: float) -> str:
        """What a gene with this sign does, as in "is higher in AML"."""

    @property
    @abstractmethod
    def difference(self) -> str:
        """What ``diff_1`` is of a gene."""

    @abstractmethod
    def in_sample(
        self, pairs: pd.DataFrame, params: Mapping[str, Any]
    ) -> tuple[pd.Series, pd.Series]:
        """The effect of each pair of a search in its own samples, and that of its gene 1."""
