"""The response and its permutations within blocks: sampled, or all of them if they are few."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .runtime import slices

_CHUNK = 32  # permutations to a task; fixed, so that no result depends on the thread count


@dataclass(frozen=True)
class Labellings:
    """Each labelling is a row of ``codes`` into ``levels``: centred and of unit length."""

    observed: np.ndarray
    levels: np.ndarray
    codes: np.ndarray  # permutations x samples
    exhaustive: bool  # if so, the observed labelling is one of the rows
    smallest_p: float
    sum_of_squares: float  # of the centred response; n1 n2 / n for two classes
    df: int  # residual degrees of freedom of one gene's t statistic

    def __len__(self) -> int:
        return len(self.codes)

    def chunks(self) -> list[slice]:
        return slices(len(self), _CHUNK)

    def values(self, permutations: slice, samples: slice = slice(None)) -> np.ndarray:
        return self.levels[self.codes[permutations, samples]]

    def rate(self, count: np.ndarray) -> np.ndarray:
        """Turn a count over the permutations into a rate that includes the observed data."""
        return count / len(self) if self.exhaustive else (count + 1) / (len(self) + 1)


def draw(
    response: np.ndarray, blocks: np.ndarray, n_perms: int, rng: np.random.Generator
) -> Labellings:
    """Permute ``response`` within ``blocks``, which are numbered from 0 without gaps."""
    sizes = np.bincount(blocks)
    members = np.split(np.argsort(blocks, kind="stable"), np.cumsum(sizes)[:-1])
    shifted = response - response[[samples[0] for samples in members]][blocks]
    reach = np.abs(shifted).max()
    centred = (shifted - (np.bincount(blocks, shifted) / sizes)[blocks]) / reach
    length = math.sqrt(centred @ centred)
    levels, observed = np.unique(centred / length, return_inverse=True)
    observed = observed.astype(np.min_scalar_type(len(levels)))

    distinct = _count_labellings(observed, members)
    exhaustive = distinct <= n_perms
    if exhaustive:
        # In a mixed order, so that the first few are a fair sample, and one that no seed changes.
        codes = np.random.default_rng(0).permutation(_all_labellings(observed, members))
    else:
        codes = np.tile(observed, (n_perms, 1))
        for samples in members:
            codes[:, samples] = rng.permuted(codes.take(samples, axis=1), axis=1)

    # Swapping the classes of a balanced design changes no statistic, so ties come in twos.
    mirrored = all(_is_symmetric(levels[observed[samples]]) for samples in members)
    smallest_p = max((1 + mirrored) / distinct, 1 / (n_perms + 1))
    df = len(response) - len(sizes) - 1
    scale = float(length * reach)
    return Labellings(levels[observed], levels, codes, exhaustive, smallest_p, scale * scale, df)


def _is_symmetric(values: np.ndarray) -> bool:
    ordered = np.sort(values)
    return bool(np.abs(ordered + ordered[::-1]).max() < 1e-12)


def _count_labellings(codes: np.ndarray, members: list[np.ndarray]) -> float:
    log_count = 0.0
    for samples in members:
        repeats = np.unique(codes[samples], return_counts=True)[1]
        log_count += math.lgamma(len(samples) + 1) - sum(math.lgamma(k + 1) for k in repeats)
        if log_count > 40:  # e^40 is far more than can ever be asked for
            return math.inf
    return round(math.exp(log_count))


def _all_labellings(codes: np.ndarray, members: list[np.ndarray]) -> np.ndarray:
    per_block = [list(_arrangements(codes[samples])) for samples in members]
    rows = np.array([np.concatenate(parts) for parts in itertools.product(*per_block)])
    return rows[:, np.argsort(np.concatenate(members))]


def _arrangements(codes: np.ndarray) -> Iterator[np.ndarray]:
    """Every distinct order of ``codes``."""
    others = codes[codes != codes[0]]
    if not len(others):
        yield codes
        return
    for places in itertools.combinations(range(len(codes)), len(others)):
        for arrangement in _arrangements(others):
            row = np.full_like(codes, codes[0])
            row[list(places)] = arrangement
            yield row
