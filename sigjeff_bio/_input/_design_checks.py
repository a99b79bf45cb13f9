"""Whether the blocks and covariates leave an effect to estimate, and what deserves a warning."""

from itertools import compress

import numpy as np
import pandas as pd

from .._messages import InputError, counted, listing, option, warn
from .._responses import few_whole_numbers
from ..core import Design
from ._covariate import FEWEST_SAMPLES, check_room, numbers_as_text, too_many_terms
from ._samples import Samples

_LITTLE_LEFT = 0.1  # of the label's variance; the study is then worth a tenth of its samples


def check_design(samples: Samples, obs: pd.DataFrame) -> list[str]:
    """Raise or warn. Return the blocks in which the response does not vary."""
    groupby = samples.response.groupby
    n_samples, n_blocks = len(samples.values), len(samples.block_names)
    flat_blocks = list(compress(samples.block_names, flat(samples.values, samples.blocks)))
    block = listing(samples.block_columns)
    numeric = [name for name in samples.block_columns if obs[name].dtype.kind in "iuf"]
    hint = "".join(
        f" Each value of {name!r} makes a block of its own; if it is a quantity, such as age, "
        f"set {option('covariates', name)} instead."
        for name in numeric[:1]
    )
    if len(flat_blocks) == n_blocks and samples.block_columns:
        raise InputError(
            f"{groupby!r} does not vary within any block of {block}, so its effect cannot be "
            f"told from the blocks'. Leave out {option('block')}, or, if blocks are donors, "
            f"set {option('unit', samples.block_columns[0])} instead.{hint}"
        )
    if len(flat_blocks) == n_blocks:
        raise InputError(f"{samples.response.place} does not vary. Choose another column.")
    if n_samples - n_blocks + 1 < FEWEST_SAMPLES:
        raise InputError(
            f"{counted(n_samples, 'sample')} in {counted(n_blocks, 'block')} leave nothing to "
            f"test a pair with. That takes at least {n_blocks + FEWEST_SAMPLES - 1} samples.{hint}"
        )
    _check_covariates(samples, groupby)
    if flat_blocks:
        warn(
            f"{groupby!r} does not vary within {counted(len(flat_blocks), 'block')} of {block}: "
            f"{listing(flat_blocks)}. Such blocks inform the genes' spread, but not the "
            f"effect.{hint}"
        )
    elif numeric and (obs[numeric[0]].dropna() % 1).any():
        warn(hint.strip())
    return flat_blocks


def flat(values: np.ndarray, blocks: np.ndarray) -> np.ndarray:
    """For each block, whether the response is the same throughout it."""
    return (pd.Series(values).groupby(blocks).nunique() == 1).to_numpy()


def check_terms(samples: Samples) -> None:
    """What can be said of each covariate without the labels."""
    for covariate in samples.covariates:
        check_room(covariate, Design.of(samples.blocks))
        if covariate.levels is None and (codes := few_whole_numbers(covariate.values)):
            warn(
                f"The covariate {covariate.name!r} holds only {listing(codes)}, and was taken as a "
                "quantity, whose effect is a straight line. If those are batches or other "
                f"categories, set {option('block', covariate.name)} instead, or make them text."
            )


def _check_covariates(samples: Samples, groupby: str) -> None:
    """Add them one by one, so that a message can name the one at fault."""
    blocks_only = design = Design.of(samples.blocks)
    earlier, take_out = list(samples.block_columns), f"Take it out of {option('covariates')}."
    for covariate in samples.covariates:
        name = covariate.name
        check_room(covariate, design)
        wider = design.with_covariates(covariate.terms())
        if wider.df < FEWEST_SAMPLES - 1:
            raise too_many_terms(covariate, design)
        if wider.explains(samples.values):
            alone = Design.of(0 * samples.blocks, covariate.terms()).explains(samples.values)
            company = "" if alone else f", together with {listing(earlier)},"
            raise InputError(
                f"The covariate {name!r}{company} is collinear with {groupby!r}: it tells every "
                f"sample's label, so no effect is left to test. {take_out}"
            )
        if wider.df == design.df:
            varies = np.ptp(covariate.values) > 0
            cause = f"is collinear with {listing(earlier)}" if varies else "does not vary"
            warn(f"The covariate {name!r} {cause}, so it adds nothing. {take_out}")
        elif hint := numbers_as_text(covariate):
            warn(f"The covariate {name!r} counts as {covariate.n_terms + 1:,} categories.{hint}")
        design, earlier = wider, [*earlier, name]
    if samples.covariates:
        values = (samples.values - samples.values[0]) / np.ptp(samples.values)
        left, total = ((one.residuals(values) ** 2).sum() for one in (design, blocks_only))
        if left < _LITTLE_LEFT * total:
            warn(
                f"The covariates {listing(one.name for one in samples.covariates)} are nearly "
                f"collinear with {groupby!r}: they explain {1 - left / total:.0%} of it. The rates "
                "still hold, but only a very strong effect can be found."
            )
