"""The files and the summary with which the commands end."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import click
import numpy as np
import pandas as pd
from anndata import AnnData

from .._messages import InputError
from .._model import to_json
from .._pipeline import Outcome, for_tool
from .._results import pair_names
from .._summaries import cell
from .._system import NO_ROOM, check_writable, staged, storable_name, write_csv, write_h5ad
from ._flags import columns_in

# Each tool's files. The first is its table, and another CSV file the outcome's table of that name.
FILES = {
    "sigjeff": (
        "pairs.csv",
        "genes.csv",
        "result.h5ad",
        "report.html",
        "sam.csv",
        "comparison.csv",
        "shortlist.csv",
        "forecast.csv",
        "power.csv",
    ),
    "partners": ("partners.csv", "partners.png", "partners.h5ad"),
    "markers": ("markers.csv", "markers.html", "markers.h5ad"),
    "validate": ("validation.csv", "validation.html", "validation.h5ad"),
    "predict": ("predictions.csv", "weights.csv", "performance.csv", "performance.png"),
    "pseudobulk": ("pseudobulk.h5ad", "counts.csv", "samples.csv"),
    "atlas": ("index.html", "overview.csv"),
    "classifier": ("weights.csv", "model.json"),
    "recalibrate": ("weights.csv", "model.json"),
}
_INPUTS = (
    "expression",
    "samples",
    "candidates",
    "found",
    "pairs",
    "gene_annotations",
    "shared_with",
)

Flags = Mapping[str, Any]


def check_folder(tool: str, flags: Flags) -> None:
    """An earlier h5ad may be the input, as its successor holds all that it did."""
    folder, names = flags["out"], FILES[tool]
    for flag in filter(flags.get, _INPUTS):
        succeeds = flag == "expression" and tool != "pseudobulk"
        kept = (name for name in names if not (succeeds and name.endswith(".h5ad")))
        inputs = {flags[flag].resolve()}
        if tool == "recalibrate":  # --found may name the model's folder
            inputs.add((flags[flag] / "model.json").resolve())
        if inputs & {(folder / name).resolve() for name in kept}:
            raise InputError(
                f"An output would replace the input {flags[flag]}. Choose another --out."
            )
    check_writable(folder, names, flags["overwrite"], "--overwrite")


def symbols_last(table: pd.DataFrame, gene_symbols: str | None) -> pd.DataFrame:
    """Symbols that were not asked for come last, so that no other column moves."""
    moved = [] if gene_symbols else [name for name in table if name.startswith("symbol")]
    return table[[*table.columns.drop(moved), *moved]]


def write_outcome(tool: str, outcome: Outcome, flags: Flags) -> None:
    """Write all the files or none, and only then print.

    If only the h5ad file fails, the others are still written, unless that costs an earlier one.
    """
    folder, names, failure = flags["out"], FILES[tool], None
    symbols = flags["gene_symbols"] and storable_name(flags["gene_symbols"])
    tables = {names[0]: outcome.table} | {
        f"{name}.csv": table for name, table in outcome.others.items()
    }
    if tool in ("sigjeff", "partners"):
        tables = {name: symbols_last(table, symbols) for name, table in tables.items()}
    with staged(folder, names, flags["overwrite"], "--overwrite") as scratch:
        for path in sorted(
            (scratch / name for name in names), key=lambda path: path.suffix == ".h5ad"
        ):
            if path.name in tables:
                write_csv(tables[path.name], path)
            elif path.suffix == ".html" and flags["report"]:
                _write_report(tool, outcome.adata, path, symbols)
            elif path.suffix == ".png":
                _draw(tool, outcome, path, symbols, flags)
            elif path.suffix == ".json" and outcome.model:
                path.write_text(to_json(outcome.model), encoding="utf-8")
            elif path.suffix == ".h5ad":
                failure = _try_h5ad(outcome.adata, path, folder, flags)
        written = [name for name in names if (scratch / name).exists()]
    click.echo(
        "\n".join(
            [*outcome.summary.sentences, *(outcome.preparation if outcome.is_repeated else ())]
        )
    )
    for caption, table in _printed(tool, outcome, tables[names[0]], flags["top"]):
        if len(table):
            click.echo(f"\n{caption}{as_printed(table)}")
    click.echo(f"\nWrote {', '.join(written)} in {folder}")
    if failure:
        raise InputError(failure)


def as_printed(table: pd.DataFrame) -> str:
    table = table.dropna(axis=1, how="all")
    table = table.astype({name: object for name in table if table[name].dtype == "Int64"})
    return table.where(table.notna(), np.nan).to_string(index=False, float_format=cell, na_rep="-")


def _try_h5ad(adata: AnnData, path: Path, folder: Path, flags: Flags) -> str | None:
    """What went wrong, if anything."""
    earlier = folder / path.name
    try:
        write_h5ad(adata, path)
    except Exception as error:  # a foreign object in uns fails in many ways
        is_full = isinstance(error, OSError) and error.errno in NO_ROOM
        if is_full and earlier.exists():
            raise
        cause = f"{path.name} could not be written ({error})."
        if earlier.exists() and earlier.resolve() == flags.get("expression", path).resolve():
            raise InputError(f"{cause} It is the input too, so choose another --out.") from None
        path.unlink(missing_ok=True)
        remedy = "Free some space" if is_full else "Take that part out of the input"
        return f"{cause} The other files are complete. {remedy}, and run again to get it."
    return None


def _printed(
    tool: str, outcome: Outcome, exported: pd.DataFrame, top: int
) -> list[tuple[str, pd.DataFrame]]:
    """Tables, each with any caption."""
    shown = exported if tool == "partners" else outcome.leading.filter(outcome.printed)
    if tool == "markers":
        return [("", shown.drop_duplicates("group"))] if top else []
    if tool != "sigjeff":
        return [("", (_by_symbol(shown) if tool == "validate" else shown).head(top))]
    tables = [
        (
            "The pairs, with significant partners first. All figures are in-sample.\n",
            shown.head(top),
        )
    ]
    if (forecast := outcome.others.get("forecast")) is not None:
        tables.insert(
            0,
            (
                "What to expect in new samples:\n",
                _by_symbol(forecast).groupby("list").head(-(-top // 2)),
            ),
        )
    if (comparison := outcome.others.get("comparison")) is not None:
        tables.append(("", comparison.drop(columns=["balanced_error", "genes_used"])))
    return tables


def _by_symbol(pairs: pd.DataFrame) -> pd.DataFrame:
    first, second = pair_names(pairs).T
    return pairs.assign(gene_1=first, gene_2=second).drop(
        columns=["symbol_1", "symbol_2"], errors="ignore"
    )


def _write_report(tool: str, adata: AnnData, path: Path, gene_symbols: str | None) -> None:
    from ..report import write

    write(adata, path, key=tool, gene_symbols=None if tool == "validate" else gene_symbols)


def _draw(tool: str, outcome: Outcome, path: Path, gene_symbols: str | None, flags: Flags) -> None:
    if tool == "predict" and "auc" not in outcome.others.get("performance", ()):
        return
    from matplotlib.figure import Figure

    from .. import pl

    figure = Figure((6.4, 5) if tool == "partners" else (8.4, 4.2), layout="constrained")
    if tool == "partners":
        pl.partners(outcome.adata, gene_symbols=gene_symbols, ax=figure.subplots())
    else:
        labels = for_tool(pl.performance, {**flags, **columns_in(outcome.adata, flags)})
        pl.performance(outcome.adata, **labels, ax=figure.subplots(1, 2))
    figure.savefig(path, dpi=150)
