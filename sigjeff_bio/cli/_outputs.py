"""The files and the summary with which ``run`` and ``demo`` end."""

from collections.abc import Sequence
from pathlib import Path

import click
from anndata import AnnData

from .. import _store, get
from .._files import check_writable, staged, write_csv
from .._h5ad import write_h5ad
from .._messages import InputError

_NAMES = ("pairs.csv", "genes.csv", "result.h5ad", "report.html", "sam.csv", "comparison.csv")
_PRINTED = (
    "rank", "gene_1", "gene_2", "symbol_1", "symbol_2", "mahalanobis", "r_squared",
    "qval", "pval_adj", "gain", "t_1", "t_2",
)  # fmt: skip


def check_folder(folder: Path, overwrite: bool, inputs: Sequence[Path] = ()) -> None:
    outputs = {(folder / name).resolve() for name in _NAMES if name != "result.h5ad"}
    for path in inputs:
        if path.resolve() in outputs:
            raise InputError(f"An output would replace the input {path}. Choose another --out.")
    check_writable(folder, _NAMES, overwrite, "--overwrite")


def write_and_summarise(
    adata: AnnData,
    folder: Path,
    overwrite: bool,
    with_report: bool,
    gene_symbols: str | None = None,
    top: int = 10,
) -> None:
    from ..report import _words, write

    pairs = get.pairs(adata, gene_symbols=gene_symbols)
    tables = {
        "pairs.csv": pairs,
        "genes.csv": get.genes(adata, gene_symbols=gene_symbols).reset_index(),
    }
    if _store.goes_with(adata, "sam", "sam", "sigjeff"):
        tables["sam.csv"] = get.genes(adata, key="sam", gene_symbols=gene_symbols).reset_index()
    if _store.goes_with(adata, "compare", "compare", "sigjeff"):
        tables["comparison.csv"] = get.comparison(adata)
    with staged(folder, _NAMES, overwrite, "--overwrite") as scratch:
        for name, table in tables.items():
            write_csv(table, scratch / name)
        if with_report:
            write(adata, scratch / "report.html", gene_symbols=gene_symbols)
        write_h5ad(adata, scratch / "result.h5ad")
        written = [name for name in _NAMES if (scratch / name).exists()]

    params = _store.load(adata, "sigjeff", "sigjeff").params
    click.echo("\n".join(_words.finding(params, pairs)))
    if params["n_masked"]:
        click.echo(f"Left out {params['n_masked']:,} more, which are not {params['mask_var']!r}.")
    shown = [pairs.filter(_PRINTED).dropna(axis=1, how="all").head(top)] if top else []
    if "comparison.csv" in tables:
        shown.append(tables["comparison.csv"].drop(columns=["balanced_error", "genes_used"]))
    for table in shown:
        click.echo("\n" + table.to_string(index=False, float_format=_words.cell))
    click.echo(f"\nWrote {', '.join(written)} in {folder}")
