"""Columns of ``obs`` and ``var`` from text cells, and checks of the names that index them."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd
from anndata import AnnData

from .._input import near_twins, unique_names
from .._messages import InputError, choices, counted, listing, warn
from ._numbers import MISSING, decimal_mark, parse

_MONTH = "(jan|feb|mar|mär|mrz|apr|sep|sept|oct|okt|nov|dec|dez)"
_DATE = re.compile(
    rf"\d\d?\.?[-/ ]{_MONTH}([-/ ]\d+)?|{_MONTH}[-/ ]0\d|\d{{4}}-\d\d-\d\d.*"
    rf"|\d\d?[/.]\d\d?[/.]\d{{2,4}}",
    re.IGNORECASE,
)
_DATE_SERIAL = re.compile(r"[34]\d{4}")


def frame(
    columns: Sequence[tuple[str, Sequence[str]]], index: Sequence[str], delimiter: str | None = None
) -> pd.DataFrame:
    names = unique_names(pd.Index([name or "unnamed" for name, _ in columns]))
    typed = {
        name: _typed(cells, delimiter) for name, (_, cells) in zip(names, columns, strict=True)
    }
    return pd.DataFrame(typed, index=range(len(index))).set_axis(list(index))


def _typed(cells: Sequence[str], delimiter: str | None) -> np.ndarray | pd.Categorical:
    """Numbers if every cell is one, and none is an ID such as 007; otherwise text."""
    distinct = list(dict.fromkeys(cells))
    decimal, doubt = decimal_mark(distinct[:1000], delimiter)
    numbers = {cell: parse(cell, decimal) for cell in distinct}
    is_id = any(re.fullmatch(r"0\d+|\d{16,}|\d+[eE]\d+", cell) for cell in distinct)
    if not (doubt or is_id or None in numbers.values()):
        values = np.array([numbers[cell] for cell in cells], dtype=float)
        if not np.isnan(values).all():
            whole = (np.abs(values) < 2**53).all() and (values % 1 == 0).all()
            return values.astype(int) if whole else values
    levels = sorted(cell for cell in distinct if cell.lower() not in MISSING)
    return pd.Categorical.from_codes(pd.Index(levels).get_indexer(list(cells)), levels)


def checked_genes(var: pd.DataFrame, source: str) -> pd.DataFrame:
    """Give every gene a name of its own, and point out those that Excel has spoilt."""
    names = list(var.index)
    dates = [name for name in names if _DATE.fullmatch(name)]
    if sum(name.isdigit() for name in names) < len(names) / 4:  # else they are Entrez IDs
        dates += [name for name in names if _DATE_SERIAL.fullmatch(name)]
    if dates:
        warn(
            f"{source}: gene names that look like dates: {listing(dates)}. Excel does that to "
            "names such as MARCH1 and SEPT2. They are kept; restore them from the source."
        )
    index = with_names(var, "gene", source).index
    if not index.is_unique:
        warn(
            f"{source}: duplicate gene names {listing(index[index.duplicated()].unique())}. "
            "All are kept, and the repeats end in -1, -2 and so on."
        )
    return var.set_axis(unique_names(index))


def with_names(table: pd.DataFrame, noun: str, source: str) -> pd.DataFrame:
    """Name the rows whose name is blank by their position."""
    names = list(table.index)
    if n_blank := names.count(""):
        warn(f"{source}: {counted(n_blank, noun)} without a name became unnamed_<position>.")
    return table.set_axis([name or f"unnamed_{k}" for k, name in enumerate(names, 1)])


def check_sample_ids(ids: pd.Index, source: str) -> None:
    if "" in ids:
        raise InputError(f"{source}: sample {list(ids).index('') + 1} has no ID. Give it one.")
    if not ids.is_unique:
        raise InputError(
            f"{source}: duplicate sample IDs {listing(ids[ids.duplicated()].unique())}. "
            "Rename or remove the repeats."
        )


def warn_of_twin_labels(obs: pd.DataFrame, source: str) -> None:
    for name, column in obs.select_dtypes("category").items():
        if twins := near_twins([str(level) for level in column.dropna().unique()]):
            warn(
                f"{source}: labels in {name!r} differ only by case or spaces: {listing(twins)}. "
                "They count as different; respell them if they mean the same."
            )


def without_copies_of(labels: Sequence[str], adata: AnnData, source: str) -> AnnData:
    """A gene may share its name with a column of the sheet, but must not be that column again."""
    repeats = [
        name
        for name in labels
        if name in adata.obs
        and name in adata.var_names
        and _is_same(adata.obs[name], adata.X[:, adata.var_names.get_loc(name)])
    ]
    if not repeats:
        return adata
    warn(f"{source}: {listing(repeats)} repeats the sheet's column, so it is not taken for a gene.")
    return adata[:, ~adata.var_names.isin(repeats)].copy()


def _is_same(column: pd.Series, values: np.ndarray) -> bool:
    """The same numbers, or the same classes under other codes."""
    both = pd.DataFrame({"sheet": column.to_numpy(), "table": values}).dropna()
    n_classes = both["sheet"].nunique()
    if n_classes > len(both) / 2:  # a trait, or IDs
        return column.dtype.kind in "iuf" and np.allclose(both["sheet"], both["table"])
    return 1 < n_classes == both["table"].nunique() == len(both.drop_duplicates())


def warn_of_absent(annotations: Sequence[str], adata: AnnData, source: str) -> None:
    """A mistyped name would leave its line among the genes or the samples."""
    for name in annotations:
        if name not in adata.obs and name not in adata.var:
            hint = choices(name, [*adata.var_names[:1000], *adata.obs_names[:1000]])
            warn(f"{source}: {name!r}, named in annotations, is not an annotation there. {hint}")
