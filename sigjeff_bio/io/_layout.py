"""Which rows and columns of a table are annotations."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import TypeVar

from .._messages import InputError, listing, warn
from ._grid import Row
from ._header import Table
from ._numbers import is_missing, is_text
from ._orientation import LABEL_NAME, settled_by_labels, settled_by_sheet
from ._sheet import Sheet, is_row_numbers, r_spelling

T = TypeVar("T")
_SAMPLED_CELLS = 20_000
_EDGE = 50  # rows at the top and bottom that may be annotation
_ID_NAME = re.compile(r"(gene|probe|sample)?.?(id|name|symbol)?s?", re.IGNORECASE)
_PROSE_NAME = re.compile(r".*description|annotation", re.IGNORECASE)
_NUMERIC_ANNOTATION = re.compile(
    r".*entrez.*|(ncbi.?)?gene.?(id|length)|hgnc.?id|locuslink|(eff.*)?length|chr|chrom(osome)?"
    r"|start|end|stop|position|strand|gweight|eweight|gorder",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Layout:
    id_column: int
    annotation_columns: list[int]
    value_columns: list[int]
    annotation_rows: list[Row]
    value_rows: list[Row]
    genes_in_rows: bool
    some_values: list[str]


def stated_layout(table: Table, n_gene_notes: int, n_sample_notes: int) -> Layout:
    """For formats that fix it: genes in rows, and all annotation before the values."""
    columns, rows = range(len(table.header)), table.rows[n_sample_notes:]
    some_values = [
        c for row in _spread(rows, len(columns)) for c in row.cells()[n_gene_notes + 1 :]
    ]
    notes, values = [*columns[1 : n_gene_notes + 1]], [*columns[n_gene_notes + 1 :]]
    return Layout(0, notes, values, table.rows[:n_sample_notes], rows, True, some_values)


def _spread(items: Sequence[T], width: int) -> Sequence[T]:
    """Enough rows, from top to bottom, to judge the columns by."""
    return items[:: max(1, len(items) // max(_SAMPLED_CELLS // width, 30))]


def find_layout(
    table: Table, sheet: Sheet | None, genes_in: str | None, named: Collection[str]
) -> Layout:
    """``named`` are rows or columns that the user calls annotations."""
    header, rows = table.header, table.rows
    inner = rows[1:] if len(rows) > 2 else rows  # the first is often a row of labels
    by_column = list(zip(*(row.cells() for row in _spread(inner, len(header))), strict=True))
    worded = [k for k, cells in enumerate(by_column) if _is_worded(cells)]
    id_column = _id_column(table, by_column, worded, sheet)
    ids = table.column(id_column)
    genes_in_rows = {"rows": True, "columns": False, None: None}[genes_in]
    if genes_in_rows is None and sheet is not None:
        genes_in_rows = settled_by_sheet(table.grid.name, header[1:], ids, sheet)

    used = [k for k in range(len(header)) if k != id_column and (header[k] or any(by_column[k]))]
    if id_column and not header[0] and is_row_numbers(table.column(0)):
        used.remove(0)
    columns = _Lines(header, used, by_column.__getitem__, sheet if genes_in_rows else None, named)
    columns.set_aside_plain(columns.values, table, "column")

    def row_cells(index: int) -> list[str]:
        cells = rows[index].cells()
        return [cells[k] for k in columns.values]

    body = _Lines(ids, [*range(len(rows))], row_cells, None if genes_in_rows else sheet, named)
    body.set_aside_plain([*body.values[:_EDGE], *body.values[-_EDGE:]], table, "row")
    some_values = [cell for k in _spread(body.values, len(header)) for cell in row_cells(k)]
    some_values = some_values[:: 1 + len(some_values) // (5 * _SAMPLED_CELLS)]
    if doubtful := columns.set_aside_odd(some_values) + body.set_aside_odd(some_values):
        warn(
            f"{table.grid.name}: took {listing(doubtful)} for annotation, not expression, being "
            "unlike the rest. Naming them in annotations confirms that."
        )

    if genes_in_rows is None:
        names = [header[k] for k in columns.notes], [ids[k] for k in body.notes]
        genes_in_rows = settled_by_labels(table.grid.name, header[id_column], *names, named)
    note_rows, value_rows = [rows[k] for k in body.notes], [rows[k] for k in body.values]
    return Layout(
        id_column, columns.notes, columns.values, note_rows, value_rows, genes_in_rows, some_values
    )


class _Lines:
    """A table's rows, or its columns, as they are sorted into values and annotation."""

    def __init__(
        self,
        names: list[str],
        values: list[int],
        cells: Callable[[int], Sequence[str]],
        sheet: Sheet | None,
        named: Collection[str],
    ) -> None:
        self._names, self._cells, self._named = names, cells, named
        self.values, self.notes = values, list[int]()
        listed = set() if sheet is None else sheet.spelled_ids(names)
        self._samples = {k for k in values if r_spelling(names[k]) in listed} if listed else set()

    def set_aside_plain(self, candidates: Sequence[int], table: Table, kind: str) -> None:
        """Take out lines that the user named, and candidates that show they are annotation."""
        found = {k for k in self.values if self._names[k] in self._named}
        for k in set(candidates) - self._samples:
            cells = self._cells(k)
            seldom_filled = kind == "column" and not any(cells) and bool(self._samples)
            if seldom_filled or _is_worded(cells) or _NUMERIC_ANNOTATION.fullmatch(self._names[k]):
                found.add(k)
        if kind == "row":  # text further down is a fault in the data, to be reported as one
            inner = [k for k in self.values if k not in found] or [0]
            found = {
                k for k in found if not inner[0] < k < inner[-1] or self._names[k] in self._named
            }
        self._move(found)
        if not self.values:
            raise InputError(f"{table.grid.name} has no {kind} of numbers. Is it the sample sheet?")

    def set_aside_odd(self, some_values: Sequence[str]) -> list[str]:
        """Take out numeric lines at the edges that are unlike the rest; name all the doubtful."""
        n_whole, odd = sum(map(_is_whole, some_values)), []
        numbered = bool(self._samples) and all(_has_digit(self._names[k]) for k in self._samples)
        for inwards in (self.values[:-2], self.values[:1:-1]):
            for k in inwards:
                no_sample_name = numbered and not _has_digit(self._names[k])
                if k in self._samples:
                    break
                if not (no_sample_name or _is_code(self._cells(k), n_whole, len(some_values))):
                    break
                odd.append(k)
        if len(set(odd)) < len(self.values):
            self._move(set(odd))
        amid = [k for k in self.notes if self.values[0] < k < self.values[-1]]
        names = [self._names[k] for k in self.notes if k in odd or k in amid]
        return [name for name in names if name not in self._named]

    def _move(self, found: set[int]) -> None:
        self.notes = sorted({*self.notes, *found})
        self.values = [k for k in self.values if k not in found]


def _has_digit(name: str) -> bool:
    return any(map(str.isdigit, name))


def _is_worded(cells: Sequence[str]) -> bool:
    if not any(map(is_text, cells[:: max(1, len(cells) // 8)])) and not is_missing(cells[0]):
        return False  # the usual case, settled quickly
    present = [cell for cell in cells if not is_missing(cell)]
    return sum(map(is_text, present)) > len(present) / 2


def _is_whole(cell: str) -> bool:
    return re.fullmatch(r"-?\d+([.,]0)?", cell) is not None


def _is_code(cells: Sequence[str], n_whole: int, n_values: int) -> bool:
    """Whole numbers among fractions: IDs, or class codes."""
    present = [cell for cell in cells if not is_missing(cell)]
    if len(set(present)) < 2 or not all(map(_is_whole, present)):
        return False
    elsewhere = max(n_whole - len(present), 0) / n_values
    # After log2(x + 1), a rare gene is all 0 and 1, but then zeros are common elsewhere too.
    like_ids = len(set(present)) > len(present) / 2
    among_fractions = n_whole < n_values / 2 and elsewhere < (0.5 if like_ids else 0.02)
    return among_fractions and elsewhere ** len(present) < 1e-6


def _id_column(
    table: Table, by_column: Sequence[Sequence[str]], worded: list[int], sheet: Sheet | None
) -> int:
    first = next(k for k, cells in enumerate(by_column) if any(cells) or k == len(by_column) - 1)
    candidates = list(dict.fromkeys([first, *worded[:20]]))
    if sheet is not None and not sheet.best_match(table.header)[1]:
        return max(candidates, key=lambda k: sheet.best_match(table.column(k))[1])
    varied = [k for k in candidates[1:] if len(set(by_column[k])) > len(by_column[k]) / 2]
    varied.sort(key=lambda k: not _ID_NAME.fullmatch(table.header[k]))
    is_numbering = not table.header[first] and is_row_numbers(table.column(first))
    is_values = first not in worded and not all(map(_is_whole, by_column[first][1:]))
    is_prose = _PROSE_NAME.fullmatch(table.header[first]) or LABEL_NAME.fullmatch(
        table.header[first]
    )
    return varied[0] if varied and (is_numbering or is_values or is_prose) else first
