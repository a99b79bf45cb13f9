"""The genes of a second cohort, from its data or from a list of their names."""

from collections.abc import Collection
from pathlib import Path

import pandas as pd
from anndata import AnnData

from .._messages import InputError, collected_warnings
from ._grid import Grid
from ._open import existing, open_file
from ._options import ReadOptions
from ._read import read_with_labels


def read_genes(path: Path, known: Collection[str]) -> AnnData | list[str]:
    """``known`` are the first cohort's genes, which show which way round a table is.

    They also show which column of a list holds the names. A title or a header matches no gene.
    """
    with collected_warnings():  # they would be about values, which play no part here
        try:
            return read_with_labels(path, None, ReadOptions(), [], True, known_genes=known)
        except InputError:  # a list has no values
            if not isinstance(grid := open_file(existing(path), ReadOptions(), set()), Grid):
                raise
    cells = pd.DataFrame([row.cells() for row in grid.rows], dtype=object)
    return list(cells[cells.isin(list(known)).sum().idxmax()].dropna())
