"""An expression table as values and annotations."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from .._limits import require_memory
from .._messages import InputError, listing, warn
from . import _annotations
from ._grid import JOIN
from ._header import Table
from ._layout import Layout, find_layout
from ._numbers import decimal_mark, parse_block
from ._sheet import Sheet

_FRACTION = re.compile(r"-?\d+[.,]\d\d+")
_TOTALS = ("total", "totals", "sum", "grand total", "mean", "average")


@dataclass(frozen=True)
class Expression:
    values: np.ndarray  # samples x genes
    obs: pd.DataFrame
    var: pd.DataFrame


def from_table(
    table: Table,
    sheet: Sheet | None,
    genes_in: str | None,
    named: Collection[str],
    decimal: str | None,
) -> Expression:
    table = _without_margins(table)
    return from_layout(table, find_layout(table, sheet, genes_in, named), decimal)


def from_layout(table: Table, layout: Layout, decimal: str | None) -> Expression:
    grid, header, rows, columns = table.grid, table.header, layout.value_rows, layout.value_columns
    if decimal is None:
        decimal, doubt = decimal_mark(layout.some_values, grid.delimiter)
        if doubt:
            row = next(row for row in rows if doubt in row.text)
            raise grid.error(
                row, f"{doubt!r} could be a decimal or have thousands. Set decimal to '.' or ','."
            )
    require_memory(16 * len(rows) * len(columns), f"Reading {grid.name}", "Split the table.")
    values = parse_block(grid, rows, columns, header, decimal)

    body = replace(table, rows=rows)
    by_row = _annotations.frame(
        [(header[k], body.column(k)) for k in layout.annotation_columns],
        body.column(layout.id_column),
        grid.delimiter,
    )
    noted = [row.cells() for row in layout.annotation_rows]
    by_column = _annotations.frame(
        [(cells[layout.id_column], [cells[k] for k in columns]) for cells in noted],
        [header[k] for k in columns],
        grid.delimiter,
    )
    obs, var = (by_column, by_row) if layout.genes_in_rows else (by_row, by_column)
    if sum(bool(_FRACTION.fullmatch(header[k])) for k in columns) > 0.9 * len(columns):
        raise InputError(f"{grid.name} begins with numbers. Add a header that names the columns.")
    _annotations.check_sample_ids(obs.index, grid.name)
    values = values.T if layout.genes_in_rows else values
    return Expression(values, obs, _annotations.checked_genes(var, grid.name))


def _without_margins(table: Table) -> Table:
    """A row of units, or a last row or column of sums, would pass for a gene or a sample."""
    rows, header, dropped = list(table.rows), list(table.header), []
    if len(rows) > 1 and not rows[0].cell(0) and not re.search(r"\d", rows[0].text):
        rows.pop(0)  # units
    while len(rows) > 1 and rows[-1].cell(0).lower().rstrip(":") in _TOTALS:
        dropped.append(rows.pop().cell(0))
    if len(header) > 2 and header[-1].lower() in _TOTALS:
        dropped.append(header.pop())
        rows = [row._replace(text=row.text.rpartition(JOIN)[0]) for row in rows]
    if dropped:
        warn(f"{table.grid.name}: left out {listing(dropped)}, which looks like a summary.")
    return Table(table.grid, header, rows)
