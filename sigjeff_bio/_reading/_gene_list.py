"""The genes of a second cohort, from its data or from a list of their names."""

from collections.abc import Collection
from pathlib import Path

from anndata import AnnData

from .._messages import collected_warnings
from ._grid import Grid
from ._open import existing, open_file
from ._options import ReadOptions
from ._read import read_with_labels


def read_genes(path: Path, known: Collection[str]) -> AnnData | list[str]:
    """``known`` are the first cohort's genes, which show which way round a table is."""
    with collected_warnings():  # they would be about values, which play no part here
        opened = open_file(existing(path), ReadOptions(), set())
        if isinstance(opened, Grid) and all(row.width == 1 for row in opened.rows):
            return [row.cell(0) for row in opened.rows]
        if isinstance(opened, AnnData):
            return opened
        return read_with_labels(path, None, ReadOptions(), [], True, known_genes=known)
