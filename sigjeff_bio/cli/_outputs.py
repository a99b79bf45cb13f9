"""The files and the summary with which the commands end."""

from collections.abc import Sequence
from pathlib import Path

import click
from anndata import AnnData

from .. import _store, get
from .._files import check_writable, staged, write_csv
from .._h5ad import write_h5ad
from .._messages import InputError

PAIR_FILES = ("pairs.csv", "genes.csv", "result.h5ad", "report.html", "sam.csv", "comparison.csv")
PARTNER_FILES = ("partners.csv", "partners.png", "partners.h5ad")
_PRINTED = (
    "rank", "gene_1", "gene_2", "symbol_1", "symbol_2", "verdict", "qval_gain", "qval", "pval_adj",
    "mahalanobis", "r_squared", "t_1", "t_2",
)  # fmt: skip


def check_folder(
    folder: Path, names: Sequence[str], overwrite: bool, inputs: Sequence[Path] = ()
) -> None:
    """An earlier h5ad may be the input, as its successor holds all that it did."""
    outputs = {(folder / name).resolve() for name in names if not name.endswith(".h5ad")}
    for path in inputs:
        if path.resolve() in outputs:
            raise InputError(f"An output would replace the input {path}. Choose another --out.")
    check_writable(folder, names, overwrite, "--overwrite")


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
    with staged(folder, PAIR_FILES, overwrite, "--overwrite") as scratch:
        for name, table in tables.items():
            write_csv(table, scratch / name)
        if with_report:
            write(adata, scratch / "report.html", gene_symbols=gene_symbols)
        write_h5ad(adata, scratch / "result.h5ad")
        written = [name for name in PAIR_FILES if (scratch / name).exists()]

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


def write_partners(
    adata: AnnData, folder: Path, overwrite: bool, gene_symbols: str | None, top: int
) -> None:
    from matplotlib.figure import Figure

    from .. import pl
    from ..report import _words

    table, figure = (
        get.partners(adata, gene_symbols=gene_symbols),
        Figure((6.4, 5), layout="constrained"),
    )
    pl.partners(adata, gene_symbols=gene_symbols, ax=figure.subplots())
    with staged(folder, PARTNER_FILES, overwrite, "--overwrite") as scratch:
        write_csv(table, scratch / "partners.csv")
        figure.savefig(scratch / "partners.png", dpi=150)
        write_h5ad(adata, scratch / "partners.h5ad")
    params = _store.load(adata, "partners", "partners").params
    click.echo("\n".join(_words.partner_finding(params, table)))
    if top:
        shown = table.dropna(axis=1, how="all").head(top)
        click.echo("\n" + shown.to_string(index=False, float_format=_words.cell))
    click.echo(f"\nWrote {', '.join(PARTNER_FILES)} in {folder}")
