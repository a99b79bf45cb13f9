"""Compare two cohorts' values without their labels: the scale, and samples that both hold."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from .._input import LARGEST_LOG
from .._messages import InputError, counted, listing, option, spelling, warn
from ..core import slices
from ._discovery import Discovery
from ._levels import ENOUGH_SAMPLES, Levels

_SKEWED = 3  # the largest value is this many times the median
# Over this many genes, two people differ by about 1.4 SDs, and one renormalised by less than this.
_ENOUGH_GENES, _NEAR = 10, 0.25
_NEARER, _ENOUGH_OTHERS = 3, 500  # times nearer than any of this many other samples
_ENOUGH_DISTINCT = 4  # values, that two samples do not agree in all by chance


class Scale(NamedTuple):
    values: np.ndarray  # the new ones, on the discovery's scale if they were standardised
    factors: np.ndarray  # by which each gene was stretched for that
    other_scale: bool


def check_scale(levels: Levels, values: np.ndarray, standardize: bool, remedy: str = "") -> Scale:
    """``values`` are new samples x the genes of ``levels``, and may hold NaN."""
    difference = levels.difference(values)
    is_logged = (levels.means + levels.sds).max() <= LARGEST_LOG
    if difference and is_logged and _are_counts(values[np.isfinite(values)]):
        raise InputError(
            "The new data look like raw counts, and the pairs were found on a log scale. "
            f"{spelling().run_first('pp.normalize_counts')}, or prepare them as the discovery's "
            "were."
        )
    if standardize:
        _check_enough(len(values))
        new = pd.DataFrame(values)
        factors = (levels.sds / new.std().replace(0, np.inf)).to_numpy()
        rescaled = (values - new.mean().to_numpy()) * factors + levels.means
        return Scale(rescaled, factors, bool(difference))
    if difference:
        warn(
            f"The new data seem to be on another platform or scale: {difference}. Weights and "
            "thresholds then do not carry over. Prepare both cohorts alike, or set "
            f"{option('standardize', True)} if they hold the classes in about the same shares."
            f"{remedy}"
        )
    return Scale(values, np.ones(values.shape[1]), bool(difference))


def count_shared(
    discovery: Discovery, genes: pd.Index, values: np.ndarray, names: np.ndarray
) -> int:
    """How many of the new samples ``names``, with these values of ``genes``, the discovery has."""
    shared = _shared(discovery.values[genes].to_numpy(), discovery.samples.names, values, names)
    if shared:
        warn(
            f"{counted(len(shared), 'sample')} of the {len(names):,} new ones "
            f"{'is' if len(shared) == 1 else 'are'} in the discovery too, judging by the values: "
            f"{listing(shared, most=5)}. That flatters the result. Drop them from the new data."
        )
    return len(shared)


def _are_counts(values: np.ndarray) -> bool:
    """Estimated counts are fractions, but unlike logs on any scale they are strongly skewed."""
    is_skewed = values.min() >= 0 and values.max() > _SKEWED * np.median(values)
    return bool(values.max() > LARGEST_LOG and (is_skewed or not (values % 1).any()))


def _check_enough(n_samples: int) -> None:
    if n_samples < 2:
        raise InputError(
            f"One sample cannot be standardised. Leave out {option('standardize')}, and prepare "
            "the sample as the discovery's were."
        )
    if n_samples < ENOUGH_SAMPLES:
        warn(
            f"Standardising {n_samples} samples takes them to hold the classes in the discovery's "
            "shares, which so few seldom do. The scores may then be far off."
        )


def _shared(
    old: np.ndarray, old_names: np.ndarray, new: np.ndarray, names: np.ndarray
) -> list[str]:
    """Samples with the same name and nearly the same values, or the very same under any name."""
    rows = [np.ascontiguousarray(values + 0.0, np.float32) for values in (old, new)]
    seen = {row.tobytes() for row in rows[0]}
    is_shared = np.array(
        [row.tobytes() in seen and len(set(row)) >= _ENOUGH_DISTINCT for row in rows[1]]
    )
    namesakes = (
        pd.DataFrame({"name": names})
        .reset_index()
        .merge(pd.DataFrame({"name": old_names}).reset_index().drop_duplicates("name"), on="name")
    )
    ours, theirs = namesakes["index_x"].to_numpy(int), namesakes["index_y"].to_numpy(int)
    sd = old.std(axis=0)
    is_shared[ours] |= _are_twins(new[ours] / sd, old / sd, theirs)
    return names[is_shared].tolist()


def _are_twins(new: np.ndarray, old: np.ndarray, namesakes: np.ndarray) -> np.ndarray:
    """Whether each new sample is its namesake. The values are in units of the discovery's SD.

    Names such as "sample_1" recur, and cells without counts are all alike. So a sample must be near
    its namesake, and far nearer than to the others. Or, if the cohort was rescaled or measured
    again, most samples must be nearest to theirs.
    """
    from scipy.spatial.distance import cdist  # slow to import, and seldom needed

    others = np.arange(len(old))[:: 1 + len(old) // _ENOUGH_OTHERS]

    def gaps(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        rivals = np.empty(len(values))
        for run in slices(len(values), _ENOUGH_OTHERS):
            apart = cdist(values[run], old[others])
            rivals[run] = apart.min(axis=1, where=others != namesakes[run, None], initial=np.inf)
        return np.linalg.norm(values - old[namesakes], axis=1), rivals

    own, rivals = gaps(new)
    near = _NEAR * np.sqrt(new.shape[1]) if new.shape[1] >= _ENOUGH_GENES else 1e-5
    twins = (own <= near) & (_NEARER * own < rivals)
    if len(new) < ENOUGH_SAMPLES:
        return twins
    then, now = old[namesakes], new - new.mean(axis=0)
    factors = then.std(axis=0) / np.where(now.std(axis=0) > 0, now.std(axis=0), np.inf)
    nearest = np.less(*gaps(now * factors + then.mean(axis=0)))
    return twins | (nearest & (nearest.mean() > 0.5))
