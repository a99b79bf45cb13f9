import os
import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .._input import Columns, Seed, _options
from .._messages import InputError, collected_warnings, option
from .._pipeline import CellType, each_cell_type
from .._results import OVERVIEW, PROVEN, is_significant, pair_names
from .._summaries import overview_sentences
from .._system import check_writable, staged, write_csv, write_h5ad
from ..core import ALPHA
from ._page import render
from ._write import write

_INDEX, _TABLE = "index.html", "overview.csv"
_ENDS = (".html", ".csv", ".h5ad")  # of each type's files
_LINK = re.compile(r'<a href="(\d+_\w*)\.html">')


def atlas(
    adata: AnnData,
    groupby: str,
    path: str | os.PathLike[str],
    *,
    unit: str,
    by: str | None = None,
    group: Any = None,
    reference: Any = None,
    numeric: bool = False,
    block: Columns = None,
    covariates: Columns = None,
    unequal_variance: bool = False,
    layer: str | None = None,
    use_raw: bool = False,
    min_cells: int = 10,
    min_count: float | None = None,
    min_sd: float | None = None,
    gene_symbols: str | None = None,
    n_perms: int = 1000,
    neighbors: int | None = None,
    forecast: bool = True,
    rng: Seed = 0,
    n_jobs: int | None = None,
    progress: bool = True,
    overwrite: bool = False,
) -> pd.DataFrame:
    """Compare donors within each cell type, and write a report for each and an overview of all.

    The counts of each donor and type are summed and normalised, and then searched; see
    :doc:`/donors`. A donor who has both classes is compared with themselves.

    Parameters
    ----------
    adata
        Cells by genes, with raw counts in ``layers["counts"]`` or in ``X``. It is not changed.
    groupby, group, reference, numeric, block, covariates, unequal_variance
        As in :func:`~sigjeff_bio.tl.sigjeff`. A covariate must be constant within each sum.
    path
        The folder to write. Open its ``index.html``.
    unit, by
        The columns of ``obs`` with the donors, and with the cell types. Without ``by``, all of a
        donor's cells are summed.
    layer, use_raw, min_cells
        As in :func:`~sigjeff_bio.pp.pseudobulk`.
    min_count, min_sd
        As in :func:`~sigjeff_bio.pp.normalize_counts` and :func:`~sigjeff_bio.pp.prescreen`.
    gene_symbols, n_perms, neighbors, forecast, rng, n_jobs, progress
        As in :func:`write` and :func:`~sigjeff_bio.tl.sigjeff`, and whether to make forecasts.
    overwrite
        Replace an earlier result in the folder.

    Returns
    -------
    pandas.DataFrame
        The overview, with a row for each cell type.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> cells = sj.datasets.glioblastoma_cells()  # doctest: +SKIP
    >>> sj.report.atlas(cells, "condition", "results", unit="patient_id")  # doctest: +SKIP
    """
    given = dict(locals())
    options = {k: v for k, v in given.items() if v is not None and k not in ("adata", "path")}
    if not isinstance(adata, AnnData):
        raise InputError(f"Expected an AnnData of cells, not {type(adata).__name__}.")
    folder, permission = Path(path).expanduser(), option("overwrite", True)
    check_writable(folder, [_INDEX, _TABLE], _options.flag("overwrite", overwrite), permission)
    types = list(each_cell_type(adata, options))
    if not any(one.outcome for one in types):
        raise InputError(
            f"No cell type could be searched. For {types[0].name!r}: {types[0].notes[-1]}"
        )

    stems = [re.sub("[^A-Za-z0-9]+", "_", f"{k} {one.name:.40}") for k, one in enumerate(types, 1)]
    table = _overview(types, stems)
    names = [stem + end for stem in (*stems, *_earlier(folder)) for end in _ENDS]
    with staged(folder, [_INDEX, _TABLE, *names], overwrite, permission) as scratch:
        for one, stem in zip(types, stems, strict=True):
            if one.outcome:
                with collected_warnings():  # the search has said them all
                    write(one.outcome.adata, scratch / f"{stem}.html", gene_symbols=gene_symbols)
                write_csv(one.outcome.table, scratch / f"{stem}.csv")
                write_h5ad(one.outcome.adata, scratch / f"{stem}.h5ad")
        write_csv(table, scratch / _TABLE)
        (scratch / _INDEX).write_text(_page(table, options), encoding="utf-8")
    return table


def _earlier(folder: Path) -> list[str]:
    """The types of an earlier overview, whose files would otherwise outlive it."""
    index = folder / _INDEX
    return _LINK.findall(index.read_text(errors="replace")) if index.is_file() else []


def _overview(types: list[CellType], stems: list[str]) -> pd.DataFrame:
    rows, n_searched = [], sum(one.outcome is not None for one in types)
    for one, stem in zip(types, stems, strict=True):
        row = {"cell_type": one.name, "n_cells": one.n_cells, "note": " ".join(one.notes) or None}
        if outcome := one.outcome:
            pairs, leading = outcome.table, outcome.leading[is_significant(outcome.leading)]
            row |= {
                "n_donors": outcome.params["n_units"],
                "n_genes": outcome.params["n_genes"],
                "n_significant": (pairs["qval"] <= ALPHA).sum()
                if outcome.params["calibrate"]
                else None,
                "n_partners": pairs["verdict"].isin(PROVEN).sum(),
                "leading_pair": " with ".join(pair_names(leading)[0]) if len(leading) else None,
                "pval_across": np.minimum(pairs["pval_adj"].min() * n_searched, 1),
                "report": f"{stem}.html",
            }
        rows.append(row)
    return OVERVIEW.arranged(pd.DataFrame(rows))


def _page(table: pd.DataFrame, options: dict[str, Any]) -> str:
    shown = table[OVERVIEW.printed.split()].astype(object)
    return render(
        "atlas",
        title=f"Gene pairs for {options['groupby']}, with each {options['unit']} counted once",
        sentences=overview_sentences(table),
        columns=list(shown),
        rows=list(zip(shown.to_numpy().tolist(), table["report"].fillna(""), strict=True)),
        notes=table.groupby("note", sort=False)["cell_type"].agg(", ".join).to_dict(),
        meanings={one.name: one.meaning for one in OVERVIEW.columns},
    )
