"""A time to an event, which for some samples has not yet come."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from .._messages import InputError, counted, listing, option, spelling, warn
from ..core import Design, Lifetimes, Ranking, fit_cox, martingale_residuals
from ._events import event_label
from ._labels import column, label_codes
from ._nouns import sample_noun
from ._response import Measure, Reading, Response
from ._trait import Trait

_FEWEST_EVENTS = 5
_INSTANT = 1e-300  # stands for a time of 0, which could not hold a sign


@dataclass(frozen=True)
class Survival(Trait):
    """As read, a value is the time, with a minus if it is censored.

    As settled, it is the martingale residual of the Cox model without genes. A gene's correlation
    with that is its score test, so the search takes it as it takes a trait.
    """

    event: str = ""
    group: Any = None  # the value of that column which means the event
    followed: Lifetimes | None = field(default=None, compare=False)

    kind = "a survival time"
    effect, chance = Measure("concordance", "Concordance", "C", "concordance"), 0.5
    statistic = Measure("r_squared", "R²", "R²", "joint R² with the martingale residuals")
    interval = "from the infinitesimal jackknife, on the logit scale"
    lacks: ClassVar = dict.fromkeys(Trait.lacks, "A survival time has none; use r_squared.")
    apart_from_it, scarce_words, _asked_by = "Apart from survival", "an event", "event"
    record_names = (*Response.record_names, "event")
    suits_sam, has_a_mean = True, False

    def labels_in(self, obs: pd.DataFrame) -> pd.Series:
        times = super().labels_in(obs)
        return times / pd.Timedelta(days=1) if times.dtype.kind == "m" else times

    def read(self, obs: pd.DataFrame) -> Reading:
        _, times, unlabelled = super().read(obs)
        if (negative := times < 0).any():
            raise InputError(
                f"{self.place} has negative times, for {listing(obs.index[negative], most=5)}. "
                "Correct those, or set them to missing."
            )
        codes, labels = label_codes(column(obs, self.event, "obs"))
        label = event_label(labels, self.group, self.event, spelling().sample_column(self.event))
        signs = np.where(codes < 0, np.nan, np.where(codes == labels.index(label), 1, -1))
        values = signs * np.maximum(times, _INSTANT)
        return Reading(replace(self, group=label), values, unlabelled | (codes < 0))

    @property
    def columns(self) -> str:
        return f"{self.groupby!r} or {self.event!r}"

    def check(self, values: np.ndarray) -> None:
        if (n_events := int((values > 0).sum())) < _FEWEST_EVENTS:
            raise InputError(
                f"There {'is' if n_events == 1 else 'are'} only {counted(n_events, 'event')} "
                f"({self.event} = {self.group}), and it takes at least {_FEWEST_EVENTS}. Use a "
                "more common end point, or more samples."
            )

    def settled(
        self, values: np.ndarray, design: Callable[[], Design]
    ) -> tuple[Response, np.ndarray]:
        blocks, basis = design().blocks, design().basis
        lifetimes, log_risks = Lifetimes(np.abs(values), values > 0, blocks), 0 * values
        if basis.size:
            if (fit := fit_cox(basis, lifetimes)).diverged:
                warn(
                    "The Cox model of the covariates diverges, as when one of their levels has no "
                    "event. Such samples tell nothing about the genes. Merge rare levels, or give "
                    f"that column as {option('block')}."
                )
            log_risks = basis @ fit.coefficients
        return replace(self, followed=lifetimes), martingale_residuals(lifetimes, log_risks)

    @property
    def lifetimes(self) -> Lifetimes:
        assert self.followed
        return self.followed

    def of_samples(self, keep: np.ndarray) -> Response:
        return replace(self, followed=self.lifetimes.of_samples(keep))

    def as_read(self, values: np.ndarray) -> np.ndarray:
        return np.where(self.lifetimes.events, 1, -1) * self.lifetimes.times

    def doubts(self, obs: pd.DataFrame) -> dict[str, str]:
        others = [label for label in label_codes(obs[self.event])[1] if label != self.group]
        text = (
            f"{listing(others)} of {self.event!r} all count as censored. Set any that mean "
            "unknown to missing."
        )
        return {"several_censored": text} if len(others) > 1 else {}

    def record(self, values: np.ndarray) -> dict[str, Any]:
        facts = {
            "event": self.event,
            "group": self.group,
            "n_events": int(self.lifetimes.events.sum()),
        }
        return Response.record(self, values) | facts

    def ranking(self, values: np.ndarray) -> Ranking:
        return self.lifetimes

    def scarce(self, values: np.ndarray) -> list[np.ndarray]:
        return [np.flatnonzero(self.lifetimes.events)]

    def _alike_in_folds(self, values: np.ndarray) -> np.ndarray:
        events = self.lifetimes.events
        return super()._alike_in_folds(values) if events.all() else events * 1.0

    def judged(self, predicted: Mapping[str, Any], values: np.ndarray) -> dict[str, float]:
        return self._with_interval(self.lifetimes.interval(predicted["score"]))

    def describe(self, params: Mapping[str, Any]) -> str:
        return (
            f"survival ({self.groupby}) in {counted(params['n_samples'], sample_noun(params))}, "
            f"of which {params['n_events']:,} had the event ({self.event} = {self.group})"
        )

    def direction(self, sign: float) -> str:
        return f"goes with {'earlier' if sign > 0 else 'later'} events"

    @property
    def value_name(self) -> str:
        return "events, less those expected"

    @property
    def difference(self) -> str:
        return "slope for each event more than expected"

    def in_sample(
        self, pairs: pd.DataFrame, params: Mapping[str, Any]
    ) -> tuple[pd.Series, pd.Series]:
        return pairs["concordance"], pairs["concordance_1"]
