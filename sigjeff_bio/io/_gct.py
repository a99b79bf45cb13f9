"""GenePattern's GCT tables and CLS class files."""

import re
from pathlib import Path

import pandas as pd

from .._messages import InputError, listing, warn
from . import _annotations
from ._decode import read_lines
from ._expression import Expression, from_layout
from ._grid import Grid, Row
from ._header import table_from
from ._layout import stated_layout

CLASS_COLUMN = "class"


def is_gct(grid: Grid) -> bool:
    return re.fullmatch(r"#1\.[23]", grid.rows[0].cell(0)) is not None


def read_gct(grid: Grid, decimal: str | None) -> Expression:
    """Versions 1.2 and 1.3, which state their size and their numbers of annotations."""
    sizes = " ".join(grid.rows[1].cells()).split() if len(grid.rows) > 3 else []
    if len(sizes) not in (2, 4) or not all(size.isdecimal() for size in sizes):
        raise grid.error(Row(2, ""), "a GCT file states its numbers of genes and samples here.")
    n_genes, n_samples, n_gene_notes, n_sample_notes = [*map(int, sizes), 1, 0][:4]
    table = table_from(grid, 2)
    found = len(table.rows) - n_sample_notes, len(table.header) - 1 - n_gene_notes
    if found != (n_genes, n_samples):
        raise grid.error(
            grid.rows[1],
            f"states {n_genes} genes and {n_samples} samples, but the file has {found[0]} and "
            f"{found[1]}. Check that it is whole, or correct this row.",
        )
    return from_layout(table, stated_layout(table, n_gene_notes, n_sample_notes), decimal)


def read_cls(path: Path, samples: pd.Index, encoding: str | None) -> pd.DataFrame:
    """A CLS file has no IDs: it lists labels in the order of the table's samples."""
    lines = [words for line in read_lines(path, encoding) if (words := line.split())]
    if lines and lines[0] == ["#numeric"] and len(lines) % 2:
        names = [" ".join(words).lstrip("# ") for words in lines[1::2]]
        columns = list(zip(names, lines[2::2], strict=True))
    elif len(lines) >= 3 and lines[1][0].startswith("#"):
        names = " ".join(lines[1]).lstrip("#").split()
        codes = [code for words in lines[2:] for code in words]
        if lines[0][:2] != [str(len(codes)), str(len(names))]:
            raise InputError(
                f"{path}, row 1: states {' '.join(lines[0][:2])!r}, but the file has {len(codes)} "
                f"samples and {len(names)} classes. Correct one or the other."
            )
        columns = [(CLASS_COLUMN, _class_names(codes, names, path))]
    else:
        raise InputError(f"{path} is not a CLS file, which has counts, '# names' and labels.")
    for _, labels in columns:
        if len(labels) != len(samples):
            raise InputError(
                f"{path} has {len(labels)} labels for {len(samples)} samples. "
                "It must list one for each, in the table's order."
            )
    obs = _annotations.frame(columns, samples.tolist())
    if CLASS_COLUMN in obs:
        obs[CLASS_COLUMN] = pd.Categorical(columns[0][1], list(dict.fromkeys(names)))
    return obs


def _class_names(codes: list[str], names: list[str], path: Path) -> list[str]:
    seen = list(dict.fromkeys(codes))
    if set(seen) <= set(names):
        return codes
    numbered = [str(k) for k in range(len(names))]
    order = numbered if set(seen) <= set(numbered) else seen
    if len(order) != len(names):
        raise InputError(
            f"{path}: the labels {listing(seen)} do not fit the classes {listing(names)}."
        )
    if order != seen or (order != numbered and order != sorted(order) and seen[0].isdigit()):
        warn(
            f"{path}: took {order[0]} to mean {names[0]!r}. Programs differ on whether classes go "
            "by number or by first appearance; write the class names in row 3 to be sure."
        )
    return [names[order.index(code)] for code in codes]
