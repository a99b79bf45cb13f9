"""Which rows and columns of a table hold values, and which hold annotation."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import takewhile

from ._header import Table
from ._sheet import Sheet


@dataclass
class Lines:
    """A table's rows, or its columns, by position."""

    names: list[str]
    values: list[int]
    notes: list[int] = field(default_factory=list)
    unlisted: list[int] = field(default_factory=list)  # samples that the sheet lacks

    def named(self, positions: Iterable[int]) -> list[str]:
        return [self.names[k] for k in positions]

    def set_aside(self, positions: Iterable[int]) -> None:
        if found := set(positions):
            self.notes = sorted({*self.notes, *found})
            self.values = [k for k in self.values if k not in found]
            self.unlisted = [k for k in self.unlisted if k not in found]

    def keep_listed(self, sheet: Sheet, source: str) -> None:
        names = self.named(self.values)
        listed = sheet.facing(names).match(names, source)[1]
        self.unlisted = [k for k in self.values if self.names[k] not in listed]
        self.values = [k for k in self.values if self.names[k] in listed]

    def at_edges(self, is_odd: Callable[[int], bool], spared: int = 0) -> list[int]:
        """The odd lines before and after the values, up to the ``spared`` at the far end."""
        reach = max(len(self.values) - spared, 0)
        ends = self.values[:reach], self.values[::-1][:reach]
        return sorted({k for inwards in ends for k in takewhile(is_odd, inwards)})


@dataclass(frozen=True)
class Layout:
    columns: Lines
    rows: Lines
    genes_in_rows: bool


def stated_layout(
    table: Table, n_gene_notes: int, n_sample_notes: int, sheet: Sheet | None
) -> Layout:
    """For formats that fix it: genes in rows, and all annotation before the values."""
    columns = Lines(table.header, [*range(1, len(table.header))])
    rows = Lines(table.column(0), [*range(len(table.rows))])
    columns.set_aside(range(1, 1 + n_gene_notes))
    rows.set_aside(range(n_sample_notes))
    if sheet is not None:
        columns.keep_listed(sheet, table.grid.name)
    return Layout(columns, rows, genes_in_rows=True)
