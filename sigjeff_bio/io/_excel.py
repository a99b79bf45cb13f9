"""A worksheet as a grid."""

import datetime
import itertools
import warnings
import zipfile
from pathlib import Path
from typing import Any

import openpyxl

from .._limits import require_memory
from .._messages import InputError, choices, listing, warn
from ._grid import JOIN, Grid, Row, is_empty

MOST_BYTES = 2 * 10**9  # unzipped; about 50 million numbers


def read_worksheet(path: Path, worksheet: str | None) -> Grid:
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(part.file_size for part in archive.infolist())
        if size > MOST_BYTES:
            raise InputError(f"{path} unzips to over {MOST_BYTES / 1e9:g} GB. Save it as CSV.")
        require_memory(size, f"Reading {path}", "Save it as CSV.")
        with path.open("rb") as file, warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # about styles, which do not matter here
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
            names = [sheet.title for sheet in book.worksheets]
            if worksheet is not None and worksheet not in names:
                raise InputError(
                    f"{path} has no worksheet {worksheet!r}. {choices(worksheet, names)}"
                )
            filled = [name for name in names if _has_table(book[name])]
            chosen = worksheet or (filled or names)[0]
            rows = _rows(book[chosen])
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged workbook fails in zip, XML or openpyxl
        raise InputError(f"{path} is not a readable xlsx file ({error}). Save it again.") from None
    if worksheet is None and len(filled) > 1:
        warn(
            f"{path} has the worksheets {listing(filled)}; read {chosen!r}. Name another to use it."
        )
    if not rows:
        raise InputError(f"The worksheet {chosen!r} of {path} is empty. Choose another.")
    width = max(row.width for row in rows)
    return Grid(str(path), [Row(row.number, row.text + JOIN * (width - row.width)) for row in rows])


def _has_table(sheet: Any) -> bool:
    sheet.reset_dimensions()  # some writers state them wrongly, which would cut the table
    wide = (row for row in sheet.iter_rows(values_only=True) if len(row) - row.count(None) > 1)
    return len(list(itertools.islice(wide, 2))) == 2


def _rows(sheet: Any) -> list[Row]:
    texts = (JOIN.join(map(_text, cells)).rstrip(JOIN) for cells in sheet.iter_rows())
    return [Row(number, text) for number, text in enumerate(texts, 1) if not is_empty(text)]


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, int) and set(cell.number_format or "") == {"0"}:
        return str(value).zfill(len(cell.number_format))  # shown as 007, stored as 7
    return str(value).replace("\n", " ").replace("\r", " ")
