"""The sample sheet, and its join with the table by ID."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from .._input import label_text
from .._messages import InputError, choices, counted, listing, warn
from . import _annotations
from ._grid import Grid
from ._header import find_table


@dataclass(frozen=True)
class Sheet:
    name: str
    data: pd.DataFrame
    id_columns: dict[str, list[str]]  # the columns that may hold the sample IDs, as text

    def best_match(self, ids: Sequence[str]) -> tuple[str, int]:
        """The column that matches the most of ``ids``, and how many that is."""
        return max(self._matches(ids).items(), key=lambda item: item[1])

    def spelled_ids(self, ids: Sequence[str]) -> set[str]:
        """That column's IDs, in R's spelling."""
        return {r_spelling(name) for name in self.id_columns[self.best_match(ids)[0]] if name}

    def id_column(self, ids: Sequence[str], source: str) -> str:
        """The same column, once it is known to match, and to have no rival."""
        best, most = self.best_match(ids)
        if not most:
            raise self.no_match(source, ids)
        for column, count in self._matches(ids).items():
            if count == most and self._spelled(column) != self._spelled(best):
                raise InputError(
                    f"{self.name}: the columns {best!r} and {column!r} both match the sample IDs, "
                    "in different ways. Name one as sample_column."
                )
        return best

    def _matches(self, ids: Sequence[str]) -> dict[str, int]:
        wanted = {r_spelling(name) for name in ids if name}
        return {
            column: len(wanted.intersection(self._spelled(column))) for column in self.id_columns
        }

    def _spelled(self, column: str) -> list[str]:
        return [r_spelling(name) for name in self.id_columns[column]]

    def no_match(self, source: str, ids: Sequence[str]) -> InputError:
        column, examples = next(iter(self.id_columns.items()))
        return InputError(
            f"No sample ID of {self.name} (column {column!r}: {listing(examples, most=3)}) is in "
            f"{source} ({listing(ids, most=3)}). Spell them the same in both."
        )


def r_spelling(name: str) -> str:
    """What R's make.names turns an ID into: TCGA-02 into TCGA.02, and 123 into X123."""
    prefix = "" if re.match(r"[^\W\d_]|\.(?!\d)", name) else "X"
    return prefix + re.sub(r"[^\w.]", ".", name)


def sheet_from_grid(grid: Grid, sample_column: str | None) -> Sheet:
    table = find_table(grid)
    columns = [(name, table.column(k)) for k, name in enumerate(table.header)]
    columns = [(name, cells) for name, cells in columns if name or any(cells)]
    data = _annotations.frame(columns, [""] * len(table.rows), grid.delimiter)
    texts = {str(name): cells for name, (_, cells) in zip(data, columns, strict=True)}
    if repeated := [n for n in set(table.header) if n and table.header.count(n) > 1]:
        warn(f"{grid.name}: repeated columns {listing(repeated)}; the later ones end in -1, -2.")
    return _sheet(grid.name, data, texts, sample_column)


def sheet_from_frame(data: pd.DataFrame, sample_column: str | None) -> Sheet:
    data = data.rename(columns=str)
    texts = {name: [label_text(value) for value in column] for name, column in data.items()}
    if not isinstance(data.index, pd.RangeIndex):
        texts = {str(data.index.name or "index"): [label_text(v) for v in data.index], **texts}
    return _sheet("the sample sheet", data, texts, sample_column)


def _sheet(
    name: str, data: pd.DataFrame, texts: dict[str, list[str]], sample_column: str | None
) -> Sheet:
    if sample_column is not None:
        if sample_column not in texts:
            raise InputError(
                f"{name} has no column {sample_column!r}. {choices(sample_column, texts)}"
            )
        return Sheet(name, data, {sample_column: texts[sample_column]})
    if not texts:
        raise InputError(f"{name} has no columns. It needs sample IDs and labels.")
    # Row numbers that R or pandas wrote could match IDs such as 1, 2, 3 by accident.
    if len(texts) > 2 and is_row_numbers(texts.get("unnamed", [])):
        others = [cells for column, cells in texts.items() if column != "unnamed"]
        if len(set(others[0])) == len(data):
            del texts["unnamed"]
            data = data.drop(columns="unnamed")
    varied = {k: v for k, v in texts.items() if len(set(v)) > len(v) / 2}
    return Sheet(name, data, varied or texts)


def is_row_numbers(cells: Sequence[str]) -> bool:
    return bool(cells) and any(
        all(cell == str(k) for k, cell in enumerate(cells, first)) for first in (0, 1)
    )


def join(
    obs: pd.DataFrame, sheet: Sheet, source: str
) -> tuple[list[int], pd.DataFrame, pd.DataFrame]:
    """The positions of the samples that are in both, their columns, and the IDs that are not."""
    ids = list(obs.index)
    column = sheet.id_column(ids, source)
    sheet_ids = sheet.id_columns[column]
    rows = _match(ids, sheet_ids, sheet, source)
    kept = [k for k, name in enumerate(ids) if name in rows]
    taken = [rows[ids[k]] for k in kept]
    # Of an ID and R's respelling of it, the original is the one to keep.
    names = [
        sheet_ids[row] if r_spelling(sheet_ids[row]) == ids[k] else ids[k]
        for k, row in zip(kept, taken, strict=True)
    ]
    added = sheet.data.iloc[taken].drop(columns=column, errors="ignore").set_axis(names)
    own = obs.iloc[kept].set_axis(names)
    differing = [
        name
        for name in own.columns.intersection(added.columns)
        if [*map(label_text, own[name])] != [*map(label_text, added[name])]
    ]
    if differing:
        warn(f"{source} and {sheet.name} disagree in {listing(differing)}; the sheet wins.")
    joined = pd.concat([own.drop(columns=added.columns, errors="ignore"), added], axis=1)

    matched = {sheet_ids[row] for row in taken}
    only_table = [name for name in ids if name not in rows]
    only_sheet = [name for name in dict.fromkeys(sheet_ids) if name not in matched]
    for extra, here, there in ((only_table, source, sheet.name), (only_sheet, sheet.name, source)):
        if extra:
            warn(
                f"Left out {counted(len(extra), 'sample')} of {here} not in {there}: "
                f"{listing(extra)}."
            )
    places = ["table"] * len(only_table) + ["sheet"] * len(only_sheet)
    return (
        kept,
        joined,
        pd.DataFrame({"sample": only_table + only_sheet, "only_in": places}, dtype=object),
    )


def _match(ids: list[str], sheet_ids: list[str], sheet: Sheet, source: str) -> dict[str, int]:
    """Exact matches first, then R's respellings, each of which must be the only one."""
    rows_of = defaultdict(list)
    for row, name in enumerate(sheet_ids):
        rows_of[name].append(row)
    partner = {name: name for name in ids if name in rows_of}
    spellings: defaultdict[str, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    for side, names in enumerate((ids, rows_of)):
        for name in names:
            if name and name not in partner:
                spellings[r_spelling(name)][side].append(name)
    for spelling, (in_table, in_sheet) in spellings.items():
        if not (in_table and in_sheet and spelling in in_table + in_sheet):
            continue
        if len(in_table + in_sheet) > 2:
            raise InputError(
                f"R spells {listing(in_sheet)} of {sheet.name} and {listing(in_table)} of {source} "
                "all alike, so they cannot be matched. Spell them the same in both."
            )
        partner[in_table[0]] = in_sheet[0]

    repeated = [name for name in partner.values() if len(rows_of[name]) > 1]
    if differing := [n for n in repeated if len(sheet.data.iloc[rows_of[n]].drop_duplicates()) > 1]:
        raise InputError(
            f"{sheet.name}: duplicate sample IDs with different values: {listing(differing)}. "
            "Keep one row for each."
        )
    if repeated:
        warn(f"{sheet.name}: duplicate rows for {listing(repeated)}; each is used once.")
    return {name: rows_of[match][0] for name, match in partner.items()}
