"""A file of candidate pairs, such as protein interactions or ligands and receptors."""

from pathlib import Path

import numpy as np
import pandas as pd

from .._input import GeneLookup
from .._messages import InputError, listing
from ._grid import Grid
from ._open import existing, open_file
from ._options import ReadOptions

_HEADER = ["gene_1", "gene_2"]


def read_pair_list(path: Path, lookup: GeneLookup, encoding: str | None = None) -> pd.DataFrame:
    """The two columns that hold genes of ``lookup``. A first row without a gene is a header."""
    grid = open_file(existing(path), ReadOptions(encoding=encoding), set())
    if not isinstance(grid, Grid):
        raise InputError(f"{path} is not a list of pairs. Give a CSV, TSV or xlsx table.")
    rows = [row for row in grid.rows if not row.is_comment]
    table = pd.DataFrame([row.cells() for row in rows], dtype=object)
    table = table.where(table != "")
    known = table.isin(set(lookup.aliases["name"])).to_numpy()
    first = [str(cell) for cell in table.iloc[0]] if rows else []
    if set(_HEADER) <= set(first) and not set(_HEADER) <= set(lookup.unique):
        return table.iloc[1:, [first.index(name) for name in _HEADER]].set_axis(_HEADER, axis=1)
    columns = np.flatnonzero(known.any(axis=0)) if len(first) > 2 else np.arange(len(first))
    if len(columns) != 2:
        raise InputError(
            f"{path} must have two columns with genes of the data, and has {len(columns)}. Its "
            f"first row is {listing(first)}, and the data's genes are named like "
            f"{listing(lookup.unique[:2])}. Head the right columns gene_1 and gene_2; if they hold "
            "symbols, set gene_symbols too."
        )
    is_header = not known[0, columns].any()
    return table.iloc[int(is_header) :, columns].set_axis(_HEADER, axis=1)
