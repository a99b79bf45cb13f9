"""Which rows and columns of a table are annotations, and which way round it is."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import TypeVar

from .._messages import InputError, listing, warn
from ._grid import Row
from ._header import Table
from ._numbers import is_missing, is_text
from ._sheet import Sheet, is_row_numbers, r_spelling

T = TypeVar("T")
_SAMPLED_CELLS = 20_000
_GENE_WORD = re.compile(r"gene|probe|symbol|feature|transcript|^clid$|^id_ref$", re.IGNORECASE)
_SAMPLE_WORD = re.compile(r"sample|patient|barcode|subject|cell|array", re.IGNORECASE)
_ID_NAME = re.compile(r"(gene|probe|sample)?.?(id|name|symbol)?s?", re.IGNORECASE)
_PROSE_NAME = re.compile(r".*description|annotation", re.IGNORECASE)
_LABEL_NAME = re.compile(r"label|class|group|condition|phenotype|status|diagnosis", re.IGNORECASE)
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
        genes_in_rows = _settled_by_sheet(table, ids, sheet)
    listed = _listed_samples(sheet, header if genes_in_rows else ids)

    def is_sample(name: str, in_header: bool) -> bool:
        return in_header == genes_in_rows and r_spelling(name) in listed

    others = [k for k in range(len(header)) if k != id_column and (header[k] or any(by_column[k]))]
    if id_column and not header[0] and is_row_numbers(table.column(0)):
        others.remove(0)
    notes = [
        k
        for k in others
        if not is_sample(header[k], True)
        and (k in worded or header[k] in named or _NUMERIC_ANNOTATION.fullmatch(header[k]))
    ]
    columns = sorted(set(others) - set(notes))
    if not columns:
        raise InputError(f"{table.grid.name} has no column of numbers. Is it the sample sheet?")

    def values_of(index: int) -> list[str]:
        cells = rows[index].cells()
        return [cells[k] for k in columns]

    body = [k for k, name in enumerate(ids) if name not in named]
    for end in (0, -1):
        while len(body) > 1 and not is_sample(ids[body[end]], False):
            if not (
                _is_worded(values_of(body[end])) or _NUMERIC_ANNOTATION.fullmatch(ids[body[end]])
            ):
                break
            body.pop(end)
    if not body:
        raise InputError(f"{table.grid.name} has no row of numbers. Is it the sample sheet?")
    some_values = [cell for k in _spread(body, len(header)) for cell in values_of(k)]
    some_values = some_values[:: 1 + len(some_values) // (5 * _SAMPLED_CELLS)]

    # Among fractions, a line of whole numbers at the edge is an ID or a class code.
    coded = []
    if sum(map(_is_whole, some_values)) < len(some_values) / 2 and min(len(body), len(columns)) > 2:
        for end in (0, -1):
            while len(columns) > 2 and not is_sample(header[columns[end]], True):
                if not _is_code(by_column[columns[end]], some_values):
                    break
                notes.append(columns.pop(end))
                coded.append(header[notes[-1]])
        while len(body) > 2 and not is_sample(ids[body[0]], False):
            if not _is_code(values_of(body[0]), some_values):
                break
            coded.append(ids[body.pop(0)])
    coded += [header[k] for k in notes if columns[0] < k < columns[-1] and header[k] not in named]
    if coded:
        warn(
            f"{table.grid.name}: took {listing(coded)} for annotation, not expression, as the "
            "values are unlike the rest. Naming them in annotations confirms that."
        )

    note_rows = sorted(set(range(len(rows))) - set(body))
    if genes_in_rows is None:
        names = [header[k] for k in notes], [ids[k] for k in note_rows]
        genes_in_rows = _settled_by_labels(table, header[id_column], *names, named)
    picked = ([rows[k] for k in indices] for indices in (note_rows, body))
    return Layout(
        id_column, sorted(notes), columns, next(picked), next(picked), genes_in_rows, some_values
    )


def _is_worded(cells: Sequence[str]) -> bool:
    if not any(map(is_text, cells[:: max(1, len(cells) // 8)])) and not is_missing(cells[0]):
        return False  # the usual case, settled quickly
    present = [cell for cell in cells if not is_missing(cell)]
    return sum(map(is_text, present)) > len(present) / 2


def _is_whole(cell: str) -> bool:
    return re.fullmatch(r"-?\d+([.,]0)?", cell) is not None


def _is_code(cells: Sequence[str], some_values: Sequence[str]) -> bool:
    """Whole throughout, and too long to be so by chance."""
    present = [cell for cell in cells if not is_missing(cell)]
    if len(set(present)) < 2 or not all(map(_is_whole, present)):
        return False
    elsewhere = max(sum(map(_is_whole, some_values)) - len(present), 0) / len(some_values)
    return elsewhere ** len(present) < 1e-6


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
    is_prose = _PROSE_NAME.fullmatch(table.header[first]) or _LABEL_NAME.fullmatch(
        table.header[first]
    )
    return varied[0] if varied and (is_numbering or is_values or is_prose) else first


def _listed_samples(sheet: Sheet | None, ids: Sequence[str]) -> set[str]:
    if sheet is None:
        return set()
    return {r_spelling(name) for name in sheet.id_columns[sheet.best_match(ids)[0]] if name}


def _settled_by_sheet(table: Table, ids: list[str], sheet: Sheet) -> bool:
    in_header, in_column = sheet.best_match(table.header[1:])[1], sheet.best_match(ids)[1]
    if not in_header and not in_column:
        raise sheet.no_match(table.grid.name, [*table.header[1:3], ids[0]])
    if min(in_header, in_column) > max(in_header, in_column) / 2:
        raise _unsettled(table, "the sheet's IDs match both its header and its first column")
    return in_header > in_column


def _settled_by_labels(
    table: Table, corner: str, columns: list[str], rows: list[str], named: Collection[str]
) -> bool:
    """Labels run along the samples, so the table is settled if it shows where they are."""
    in_row, in_column = (any(name in named for name in names) for names in (rows, columns))
    if in_row != in_column:
        return in_row
    says_genes, says_samples = _GENE_WORD.search(corner), _SAMPLE_WORD.search(corner)
    if rows and (says_genes or not (columns or says_samples)):
        return True
    if columns and not says_genes and (says_samples or any(map(_LABEL_NAME.fullmatch, columns))):
        return False
    raise _unsettled(table, "there is no sample sheet, and no row or column of labels to go by")


def _unsettled(table: Table, reason: str) -> InputError:
    return InputError(
        f"Cannot tell whether the genes of {table.grid.name} are in rows or columns: {reason}. "
        "Give a sample sheet, or set genes_in to 'rows' or 'columns'."
    )
