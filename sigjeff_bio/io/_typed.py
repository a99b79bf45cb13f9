"""A matrix or data frame of R's. Its types say what is a value, so nothing in it is guessed at."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from r_bridge._containers import PlainTable

from .._input import label_text
from . import _annotations
from ._expression import Expression
from ._grid import JOIN, Grid, Row
from ._orientation import settled_by_labels, settled_by_sheet
from ._sheet import Sheet, r_spelling, sheet_from_frame


@dataclass(frozen=True)
class TypedTable:
    name: str
    content: PlainTable


def as_sheet(table: TypedTable, sample_column: str | None) -> Sheet:
    content = table.content
    frame = pd.concat([content.others, content.numbers], axis=1)
    if content.row_names is not None:
        frame.index = pd.Index(content.row_names)
    return sheet_from_frame(frame, sample_column)


def as_text(table: TypedTable) -> Grid:
    """For a table without a column of numbers, whose numbers can only be spelt out in its text."""
    content = table.content
    lines = [list(content.others), *content.others.astype(object).fillna("").to_numpy().tolist()]
    if content.row_names is not None:
        lines = [[name, *line] for name, line in zip(["", *content.row_names], lines, strict=True)]
    rows = [Row(number, JOIN.join(map(str, line))) for number, line in enumerate(lines, 1)]
    return Grid(table.name, rows)


def from_typed(
    table: TypedTable, sheet: Sheet | None, genes_in: str | None, named: Collection[str]
) -> Expression:
    """Numbers are values, unless they are ``named`` as annotation; all else is annotation."""
    numbers, notes = table.content.numbers, table.content.others
    id_name, ids = _row_ids(table.content, sheet, named)
    is_id, is_named = numbers.columns == id_name, numbers.columns.isin(named)
    notes = pd.concat([notes, numbers.loc[:, is_named & ~is_id]], axis=1)
    notes = notes.drop(columns=[] if id_name is None else id_name, errors="ignore")
    header = list(numbers.columns[~(is_id | is_named)])
    values, named_rows = numbers.to_numpy()[:, ~(is_id | is_named)], np.isin(ids, list(named))

    if genes_in is not None:
        genes_in_rows = genes_in == "rows"
    elif sheet is not None:
        genes_in_rows = settled_by_sheet(table.name, header, ids, sheet)
    else:
        lines = list(notes), list(np.array(ids)[named_rows])
        genes_in_rows = settled_by_labels(table.name, id_name or "", *lines, named)

    by_row = notes.set_axis(ids)[~named_rows]
    by_column = pd.DataFrame(values[named_rows].T, header, np.array(ids, object)[named_rows])
    obs, var = (by_column, by_row) if genes_in_rows else (by_row, by_column)
    _annotations.check_sample_ids(obs.index, table.name)
    values = values[~named_rows].T if genes_in_rows else values[~named_rows]
    return Expression(values, obs, _annotations.checked_genes(var, table.name))


def _row_ids(
    content: PlainTable, sheet: Sheet | None, named: Collection[str]
) -> tuple[str | None, list[str]]:
    """The row names or, in a data frame without any, its column of IDs, with that column's name."""
    if content.row_names is not None:
        return None, content.row_names
    columns = dict(content.others.items())
    if content.starts_with_whole_numbers:  # such as Entrez IDs, if the user shows it is no sample
        first, header = content.numbers.columns[0], list(content.numbers)
        listed = sheet is not None and r_spelling(first) in sheet.spelled_ids(header)
        if first in named or (sheet is not None and not listed):
            columns = {first: content.numbers.iloc[:, 0], **columns}
    texts = {
        name: ["" if pd.isna(value) else label_text(value) for value in column]
        for name, column in columns.items()
        if column.nunique() > len(column) / 2
    }
    if sheet is not None and not sheet.best_match(list(content.numbers))[1]:  # samples are in rows
        matches = {name: sheet.best_match(ids)[1] for name, ids in texts.items()}
        texts = {name: texts[name] for name in sorted(texts, key=lambda name: -matches[name])}
    return next(iter(texts.items()), (None, [str(k + 1) for k in range(len(content.numbers))]))
