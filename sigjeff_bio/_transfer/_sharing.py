"""Which genes of a cohort a second one has too."""

from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .._identity import GeneLookup, label_text, match_cohorts
from .._input import Symbols, _options, gene_lookup
from .._messages import InputError, listing, option, spelling


def in_both(ours: GeneLookup, other: Any, gene_symbols: Symbols, argument: str) -> np.ndarray:
    """For each of ``ours``, whether it is in ``other``: an AnnData, or the names of its genes."""
    if isinstance(other, AnnData):
        has_column = gene_symbols is False or gene_symbols in other.var
        theirs = gene_lookup(other, False, gene_symbols if has_column else None)
    elif np.iterable(other) and np.ndim(names := _options.as_list(other)) == 1 and len(names) > 1:
        theirs = GeneLookup.of(pd.Index([label_text(name) for name in names], dtype=object))
    else:
        raise InputError(
            f"{option(argument)} must be the second cohort, or the names of all its genes."
        )
    matches = match_cohorts(ours, theirs, range(len(ours.unique)))
    if (shared := np.array([bool(match.places) for match in matches])).sum() < 2:
        raise InputError(
            f"The cohorts have no two genes in common. One has names like "
            f"{listing(ours.unique[:2])}, and the other like {listing(theirs.unique[:2])}. Set "
            f"{option('gene_symbols')} to a column of {spelling().var} that holds names of the "
            "same kind."
        )
    return shared
