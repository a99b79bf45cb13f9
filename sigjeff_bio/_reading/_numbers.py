"""Numbers as people and programs spell them."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd

from .._messages import option
from ..core import available_cores, slices
from ._grid import JOIN, Grid, Row, clean

MISSING = frozenset(
    {"", "na", "n/a", "n.a.", "nan", "null", "<na>", "#n/a", "#na", "#nv", "\\n"}
    | {"#num!", "#div/0!", "#value!", "#ref!", "#null!"}
    # TCGA's and GDC's codes, which also last into cBioPortal's tables and users' own
    | {"[not available]", "[not applicable]", "[not evaluated]", "[not reported]", "[unknown]"}
    | {"[not requested]", "[discrepancy]", "[completed]", "[pending]", "'--"}
)
# Missing among numbers, but among words they can be labels, as in "+" and "-".
MISSING_NUMBER = MISSING | {
    "none",
    "missing",
    "nd",
    "n.d.",
    ".",
    "-",
    "--",
    "?",
    "\u2013",
    "\u2014",
}
_USUAL_MISSING = ("", "NA", "NaN", "nan", "N/A", "#N/A", "NULL", "null")
# From 3.1 on, pandas' only parser is exact, and asking for it is deprecated.
_OLD_PANDAS = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
_EXACT_PARSER = {"float_precision": "round_trip"} if _OLD_PANDAS else {}
_CELLS_AT_ONCE = 2**17
_EXACT_CELLS = 2_000_000  # beyond this, a parser that can miss the last digits of 17 saves time


def _pattern(decimal: str) -> re.Pattern[str]:
    point, groups = re.escape(decimal), "," if decimal == "." else "."
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{groups} '\u00a0\u202f\u2019]\d{{3}})+)"
    return re.compile(
        rf"[+-]?(?:(?:{whole}(?:{point}\d*)?|{point}\d+)(?:e[+-]?\d+)?|inf|infinity)", re.ASCII
    )


_NUMBER = {decimal: _pattern(decimal) for decimal in ".,"}


def parse(cell: str, decimal: str) -> float | None:
    """NaN if the cell is missing, None if it is not a number."""
    text = cell.lower().replace("\u2212", "-").removeprefix("'")
    if text in MISSING_NUMBER:
        return math.nan
    if not _NUMBER[decimal].fullmatch(text):
        return None
    return float(re.sub(rf"[^\w+\-{decimal}]", "", text).replace(",", "."))


def is_text(cell: str) -> bool:
    return parse(cell, ".") is None and parse(cell, ",") is None


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING_NUMBER


def decimal_mark(cells: Iterable[str], delimiter: str | None) -> tuple[str, str | None]:
    """The mark that the cells show, and, if it is in doubt, a cell that could be read both ways."""
    votes, either_way, whole = {".": 0, ",": 0}, [], []
    for cell in cells:
        with_point, with_comma = parse(cell, "."), parse(cell, ",")
        if (with_point is None) != (with_comma is None):
            votes["," if with_point is None else "."] += 1
        elif "," in cell or "." in cell:
            either_way += [] if with_point is None or is_missing(cell) else [cell]
        elif cell.isdigit():
            whole.append(cell)
    if any(votes.values()):
        return max(votes, key=votes.__getitem__), None
    # 7.123 is a decimal, unless among whole numbers in a file from where points group thousands.
    # In any file, it is in doubt if many are so, beside whole numbers that all stay below 1000.
    if delimiter != ";":
        is_capped = len(either_way) >= 10 and all(len(cell) < 4 for cell in whole)
        whole = [cell for cell in whole if is_capped and cell != "0"]
    like_counts = len(whole) > len(either_way) / 5
    return ".", next((cell for cell in either_way if "," in cell or like_counts), None)


def parse_block(
    grid: Grid, rows: Sequence[Row], columns: Sequence[int], header: Sequence[str], decimal: str
) -> np.ndarray:
    """Rows by columns. Runs of plain numbers go through pandas' parser, the rest cell by cell."""
    values = np.empty((len(rows), len(columns)))
    height = max(1, _CELLS_AT_ONCE // len(columns))
    exact = values.size <= _EXACT_CELLS

    def fill(some: slice) -> None:
        run, target = rows[some], values[some]
        text = "".join(_cells_of(row, columns, len(header)) + JOIN for row in run)
        try:
            target[:] = _parse_plain(text, decimal, exact).reshape(target.shape)
        except ValueError:
            target[:] = [_parse_row(grid, row, columns, header, decimal) for row in run]

    with ThreadPoolExecutor(min(available_cores(), 4)) as pool:
        list(pool.map(fill, slices(len(rows), height)))
    return values


def _cells_of(row: Row, columns: Sequence[int], width: int) -> str:
    first, last = columns[0], columns[-1]
    if last - first + 1 == len(columns):
        return row.text.split(JOIN, first)[-1].rsplit(JOIN, width - 1 - last)[0]
    cells = row.text.split(JOIN)
    return JOIN.join(cells[column] for column in columns)


def _parse_plain(text: str, decimal: str, exact: bool) -> np.ndarray:
    """As one long column, which is quickest whatever the table's shape."""
    column = pd.read_csv(
        io.BytesIO(f"0{JOIN}{text}".encode()),  # so that it cannot be empty, or all TRUE and FALSE
        header=None,
        sep="\t",
        lineterminator=JOIN,
        quoting=csv.QUOTE_NONE,
        skip_blank_lines=False,
        na_values=_USUAL_MISSING,
        keep_default_na=False,
        dtype=float,
        decimal=decimal,
        low_memory=False,
        **(_EXACT_PARSER if exact else {}),
    )
    return column.to_numpy()[1:]


def _parse_row(
    grid: Grid, row: Row, columns: Sequence[int], header: Sequence[str], decimal: str
) -> list[float]:
    cells, values = row.text.split(JOIN), []
    for column in columns:
        cell = clean(cells[column])
        if (value := parse(cell, decimal)) is None:
            remedy = (
                f"Correct it, write NA, or name its row or column in {option('annotations')}."
                if is_text(cell)
                else f"The decimal mark elsewhere is {decimal!r}; use one throughout."
            )
            if grid.delimiter is None and re.match(r"\d{4}-\d\d-\d\d|\d+:\d\d:", cell):
                remedy = (
                    "Type the number again, or change the cell's format from a date to General."
                )
            raise grid.error(
                row, f"{cell!r} under {header[column]!r} is not a number. {remedy}", column
            )
        values.append(value)
    return values
