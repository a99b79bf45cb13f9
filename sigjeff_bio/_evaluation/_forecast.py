"""Repeat a search in folds, and measure its lists in the samples that were held out."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from .._input import Samples
from .._messages import InputError, counted
from .._responses import sample_noun
from .._results import SHORTLIST, TOP, in_batches, shortlisted
from ..core import HeldOut, Runner, held_out, smoothed, supported_effect
from ._repeating import Searched

_FEWEST_SAMPLES = 20
# Training on four fifths of a small study understates it; ten folds halve that. Large studies
# lose little by five, and small ones are split twice to average over the luck of the split.
_FEWEST_FOLDS, _MOST_FOLDS, _SMALL, _LARGE = 5, 10, 100, 200
_HUGE_CLASSES, _FOLDS_OF_HUGE = 1000, 3  # two thirds of so many samples find what all do
_PER_FOLD = 3  # samples or blocks: the least for a partial correlation


class Folds(NamedTuple):
    held: list[np.ndarray]  # for each training set, the samples that it lacks
    n_folds: int  # in one split
    keeps_blocks: bool


class TooSmallError(InputError):
    """The study has too few samples to be split into folds."""


def _units(samples: Samples) -> np.ndarray | None:
    """The blocks, which stay together in the folds, unless they are fewer than those.

    So few are batches and not patients. Their samples are independent, and a training set without
    one of them would lack much of the study.
    """
    return samples.blocks if len(samples.block_names) >= _FEWEST_FOLDS else None


def _counts(samples: Samples) -> tuple[int, int]:
    """How many samples or blocks go into the folds: in all, and in the smallest class."""
    units = _units(samples)
    ids = np.arange(len(samples.values)) if units is None else units
    parts = samples.response.scarce(samples.values)
    return len(np.unique(ids)), min(len(np.unique(ids[part])) for part in parts)


def why_too_small(samples: Samples) -> str | None:
    noun = sample_noun(samples.record())
    if (n_samples := len(samples.values)) < _FEWEST_SAMPLES:
        return f"{n_samples} {f'means of {noun}s' if samples.unit else 'samples'}"
    fewest, noun = _counts(samples)[1], noun if _units(samples) is None else "block"
    return (
        f"{samples.response.scarce_words} in only {counted(fewest, noun)}"
        if fewest < _FEWEST_FOLDS
        else None
    )


def forecast_folds(samples: Samples, rng: np.random.Generator) -> Folds:
    if cause := why_too_small(samples):
        raise TooSmallError(
            f"The study is too small for a forecast, which holds samples out: it has {cause}. That "
            f"takes {_FEWEST_SAMPLES} samples, and {_FEWEST_FOLDS} of each class or with an event. "
            "Expect far less of new samples than these show."
        )
    values, units, (n_units, fewest) = samples.values, _units(samples), _counts(samples)
    most = _MOST_FOLDS if len(values) < _LARGE else _FEWEST_FOLDS
    n_folds = max(min(most, fewest, n_units // _PER_FOLD), _FEWEST_FOLDS)
    n_folds = _FOLDS_OF_HUGE if fewest >= _HUGE_CLASSES else n_folds
    n_splits = 2 if len(values) < _SMALL else 1
    splits = (samples.response.folds(values, n_folds, rng, units) for _ in range(n_splits))
    folds = (split == fold for split in splits for fold in range(n_folds))
    return Folds(
        [held for held in folds if len(np.unique(values[held])) > 1], n_folds, units is not None
    )


def measure_fold(
    searched: Searched,
    is_held: np.ndarray,
    sizes: dict[str, int],
    n_eligible: int,
    rng: np.random.Generator,
    runner: Runner,
) -> pd.DataFrame:
    """A row for each place in each list, of the lengths ``sizes``.

    Significance would take a fold's own permutations. So its shortlist is drawn from as many of
    its top pairs as were significant in the whole study, which is ``n_eligible``.
    """
    matrix, samples, training = searched.matrix, searched.samples, ~is_held
    response, pairs = samples.response, searched.pairs(training, rng, runner)
    if not len(pairs):
        return pd.DataFrame()
    lists = {TOP: pairs}
    if SHORTLIST in sizes:
        of_training = (
            response.of_samples(training),
            samples.values[training],
            samples.design.of_samples(training),
        )
        order = shortlisted(matrix.of_samples(training), pairs[:n_eligible], *of_training)
        lists[SHORTLIST] = pairs[order]
    rows = [
        (name, place, pair)
        for name, size in sizes.items()
        for place, pair in enumerate(lists[name][:size], 1)
    ]
    table = pd.DataFrame(rows, columns=["list", "place", "pair"])
    ranking = response.of_samples(is_held).ranking(samples.values[is_held])
    batches = in_batches(matrix, np.array(table.pop("pair").tolist()))
    measured = [
        held_out(genes, samples.values, samples.design, is_held, ranking) for genes in batches
    ]
    return table.assign(
        **dict(zip(HeldOut._fields, np.hstack(measured), strict=True)), weight=is_held.sum()
    )


def expected(folds: pd.DataFrame, n_places: int, lowest: float) -> tuple[np.ndarray, np.ndarray]:
    """The effect of a pair at each place of a list, and that of its gene 1."""
    places, weights = folds["place"].to_numpy(), folds["weight"].to_numpy(float)
    effect, added = (
        smoothed(places, one.to_numpy(), weights, n_places)
        for one in (folds["effect"], folds["effect"] - folds["effect_1"])
    )
    return np.clip(effect, lowest, 1), np.clip(effect - added, lowest, 1)


def follow_up_effects(folds: pd.DataFrame, n_folds: int) -> dict[str, float]:
    """The correlations from which a list's power is computed."""
    sums = folds.groupby("fold").sum(numeric_only=True)
    return {
        f"{name}_effect": supported_effect(
            sums[f"{name}_xy"].to_numpy(),
            sums[f"{name}_xx"].to_numpy(),
            sums[f"{name}_yy"].to_numpy(),
            n_folds,
        )
        for name in ("pair", "partner")
    }
