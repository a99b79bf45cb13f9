"""GEO's series matrix: a row for each field of the samples, then the table of values, if any."""

from dataclasses import replace

from ..._messages import InputError
from .. import _annotations
from .._expression import Expression, from_layout
from .._grid import JOIN, Grid, Row
from .._header import Table, table_from
from .._layout import stated_layout
from .._request import Request
from .._sheet import Sheet, sheet_from_table

_BEGIN, _END = "!series_matrix_table_begin", "!series_matrix_table_end"
_FIELDS = ("!Series_", "!Sample_", _BEGIN)
_COLUMNS = {
    "!Sample_title": "title",
    "!Sample_source_name_ch1": "source_name",
    "!Sample_source_name_ch2": "source_name (ch2)",
}
# A supplementary table names its samples by one of these, or by their titles.
_IDS = {"!Sample_geo_accession": "geo_accession", "!Sample_description": "description"}


def matches_text(lines: list[str]) -> bool:
    """As opposed to a copy that was saved as CSV."""
    field, tab, _ = lines[0].partition("\t")
    return field.startswith(_FIELDS) and bool(tab) and field[1:].isidentifier()


def records(lines: list[str]) -> list[str]:
    """Join each field that has line breaks into one line. Blanks keep the others' numbers."""
    joined, start = list(lines), 0
    for k, line in enumerate(lines):
        if line.lstrip(' "').startswith(_BEGIN):
            break
        if line.lstrip(' "').startswith(_FIELDS):
            start = k
        elif line.strip():
            joined[start], joined[k] = f"{joined[start]} {line}", ""
    return joined


def matches(grid: Grid) -> bool:
    return grid.rows[0].cell(0).startswith(_FIELDS)


def read(grid: Grid, request: Request) -> Expression:
    marks = [row.cell(0) for row in grid.rows]
    if _BEGIN not in marks or _END not in marks:
        raise InputError(f"{grid.name} lacks {_END}, so it is cut short. Download it again.")
    begin, end = marks.index(_BEGIN), marks.index(_END)
    if end - begin < 3:
        raise InputError(
            f"{grid.name} has no expression values, as is usual for sequencing studies. Read the "
            "table in the series' supplementary files, and give this file as samples."
        )
    table = table_from(replace(grid, rows=grid.rows[begin + 1 : end]), 0)
    expression = from_layout(table, stated_layout(table, 0, 0, request.sheet), request)
    ids = table.header[1:]
    obs = _annotations.of_samples([*_sample_columns(grid, len(ids)).items()], ids, grid)
    return replace(expression, obs=obs.loc[expression.obs.index])


def as_sheet(grid: Grid, sample_column: str | None) -> Sheet:
    ids = [(_IDS[row.cell(0)], row.cells()[1:]) for row in grid.rows if row.cell(0) in _IDS]
    accessions = [cell for cell in dict(ids).get("geo_accession", []) if cell]
    if not accessions:
        raise InputError(f"{grid.name} lacks !Sample_geo_accession. Download it again.")
    size = len(accessions)
    columns = [*ids[:1], *_sample_columns(grid, size).items()]
    # Descriptions have no names, and are numbered so that each may serve as the IDs.
    columns += [(f"{name}_{k}", cells) for k, (name, cells) in enumerate(ids[1:], 1)]
    padded = ([*cells, *[""] * size][:size] for _, cells in columns)
    rows = [Row(k, JOIN.join(cells)) for k, cells in enumerate(zip(*padded, strict=True), 1)]
    return sheet_from_table(Table(grid, [name for name, _ in columns], rows), sample_column)


def _sample_columns(grid: Grid, n_samples: int) -> dict[str, list[str]]:
    """Each characteristic, such as "tissue: liver", becomes a column."""
    columns: dict[str, list[str]] = {}
    for row in grid.rows:
        if (field := row.cell(0)) == _BEGIN:
            break
        if field not in _COLUMNS and not field.startswith("!Sample_characteristics_ch"):
            continue
        cells = row.cells()[1:]
        if len(cells) < n_samples or any(cells[n_samples:]):
            raise grid.error(
                row, f"{len(cells)} values for {n_samples} samples. Give one for each."
            )
        # A sample that lacks one characteristic has the next in its place, so go cell by cell.
        for sample, cell in enumerate(cells[:n_samples]):
            name, value = _name_and_value(field, cell)
            if value:
                values = columns.setdefault(name, [""] * n_samples)
                values[sample] = f"{values[sample]}; {value}" if values[sample] else value
    return columns


def _name_and_value(field: str, cell: str) -> tuple[str, str]:
    if field in _COLUMNS:
        return _COLUMNS[field], cell
    name, colon, value = cell.partition(":")
    if not colon:
        name, value = "characteristics", cell
    return name.strip() + ("" if field.endswith("ch1") else " (ch2)"), value.strip()
