"""GEO's series matrix files."""

from dataclasses import replace

from .._messages import InputError
from . import _annotations
from ._expression import Expression, from_layout
from ._grid import Grid
from ._header import table_from
from ._layout import stated_layout

_BEGIN, _END = "!series_matrix_table_begin", "!series_matrix_table_end"
_PLAIN_FIELDS = {"!Sample_title": "title", "!Sample_source_name_ch1": "source_name"}


def is_series_matrix(grid: Grid) -> bool:
    return grid.rows[0].cell(0).startswith(("!Series_", "!Sample_", _BEGIN))


def read_series_matrix(grid: Grid, decimal: str | None) -> Expression:
    """Each characteristic, such as "tissue: liver", becomes a column of ``obs``."""
    marks = [row.cell(0) for row in grid.rows]
    if _BEGIN not in marks or _END not in marks:
        raise InputError(f"{grid.name} lacks {_END}, so it is cut short. Download it again.")
    begin, end = marks.index(_BEGIN), marks.index(_END)
    if end - begin < 3:
        raise InputError(
            f"{grid.name} has no expression values, as is usual for sequencing studies. "
            "They are in the series' supplementary files."
        )
    table = table_from(replace(grid, rows=grid.rows[begin + 1 : end]), 0)
    expression = from_layout(table, stated_layout(table, 0, 0), decimal)
    n_samples = len(expression.obs)

    columns: dict[str, list[str]] = {}
    for row in grid.rows[:begin]:
        field, *cells = row.cells()
        if field not in _PLAIN_FIELDS and not field.startswith("!Sample_characteristics_ch"):
            continue
        if len(cells) < n_samples or any(cells[n_samples:]):
            raise grid.error(
                row, f"{len(cells)} values for {n_samples} samples. Download it again."
            )
        # A sample that lacks one characteristic has the next in its place, so go cell by cell.
        for sample, cell in enumerate(cells[:n_samples]):
            name, value = _name_and_value(field, cell)
            if value:
                values = columns.setdefault(name, [""] * n_samples)
                values[sample] = f"{values[sample]}; {value}" if values[sample] else value
    return replace(expression, obs=_annotations.frame([*columns.items()], [*expression.obs.index]))


def _name_and_value(field: str, cell: str) -> tuple[str, str]:
    if field in _PLAIN_FIELDS:
        return _PLAIN_FIELDS[field], cell
    name, colon, value = cell.partition(":")
    if not colon:
        name, value = "characteristics", cell
    return name.strip() + ("" if field.endswith("ch1") else " (ch2)"), value.strip()
