"""Names as text, made unique, and found among others."""

import warnings
from typing import Any

import numpy as np
import pandas as pd
from anndata.utils import make_index_unique


def label_text(value: Any) -> str:
    """How a label is shown and matched. Missing values turn integers into floats, so 1.0 is 1."""
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value))
    return str(value)


def are_texts(values: np.ndarray) -> bool:
    """Far quicker than to convert each of many names."""
    return pd.api.types.infer_dtype(values, skipna=False) == "string"


def as_text(names: pd.Index) -> pd.Index:
    """Results know a gene by text, also if its name is a number or is missing."""
    is_text = are_texts(values := np.asarray(names, dtype=object))
    return pd.Index(values if is_text else [str(name) for name in names], dtype=object)


def unique_names(names: pd.Index) -> pd.Index:
    """Repeats get the suffixes that ``var_names_make_unique`` would give them."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # about suffixes that are already taken
        return make_index_unique(as_text(names))


def positions_in(names: pd.Index, wanted: pd.Index) -> np.ndarray:
    """Where each of ``wanted`` is in ``names``; -1 if it is absent, or could be several."""
    if names.equals(wanted):
        return np.arange(len(names))
    single = np.flatnonzero(~names.duplicated(keep=False))
    return np.append(single, -1)[names[single].get_indexer(wanted)]
