"""Whether a table's genes are in its rows. It is settled by evidence, or not at all."""

import re
from collections.abc import Collection

from .._messages import InputError
from ._sheet import Sheet

_GENE_WORD = re.compile(r"gene|probe|symbol|feature|transcript|^clid$|^id_ref$", re.IGNORECASE)
_SAMPLE_WORD = re.compile(r"sample|patient|barcode|subject|cell|array", re.IGNORECASE)
LABEL_NAME = re.compile(r"label|class|group|condition|phenotype|status|diagnosis", re.IGNORECASE)


def settled_by_sheet(source: str, header: list[str], ids: list[str], sheet: Sheet) -> bool:
    in_header, in_column = sheet.best_match(header)[1], sheet.best_match(ids)[1]
    if not in_header and not in_column:
        raise sheet.no_match(source, [*header[:2], ids[0]])
    if min(in_header, in_column) > max(in_header, in_column) / 2:
        raise _unsettled(source, "the sheet's IDs match both its header and its first column")
    return in_header > in_column


def settled_by_labels(
    source: str, corner: str, columns: list[str], rows: list[str], named: Collection[str]
) -> bool:
    """Labels run along the samples, so the table is settled if it shows where they are."""
    in_row, in_column = (any(name in named for name in names) for names in (rows, columns))
    if in_row != in_column:
        return in_row
    says_genes, says_samples = _GENE_WORD.search(corner), _SAMPLE_WORD.search(corner)
    if rows and (says_genes or not (columns or says_samples)):
        return True
    if columns and not says_genes and (says_samples or any(map(LABEL_NAME.fullmatch, columns))):
        return False
    raise _unsettled(source, "there is no sample sheet, and no row or column of labels to go by")


def _unsettled(source: str, reason: str) -> InputError:
    return InputError(
        f"Cannot tell whether the genes of {source} are in rows or columns: {reason}. "
        "Give a sample sheet, or set genes_in to 'rows' or 'columns'."
    )
