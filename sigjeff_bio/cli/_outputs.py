"""The files and the summary with which the commands end."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

import click
import pandas as pd
from anndata import AnnData

from .. import _store, get
from .._files import check_writable, staged, write_csv
from .._h5ad import write_h5ad
from .._input import find_symbols
from .._messages import InputError, counted
from .._verdicts import to_follow_up
from ..get._symbols import pair_names

PAIR_FILES = ("pairs.csv", "genes.csv", "result.h5ad", "report.html", "sam.csv", "comparison.csv")
PARTNER_FILES = ("partners.csv", "partners.png", "partners.h5ad")
MARKER_FILES = ("markers.csv", "markers.html", "markers.h5ad")
VALIDATION_FILES = ("validation.csv", "validation.html", "validation.h5ad")
PREDICTION_FILES = ("predictions.csv", "weights.csv")
_INPUTS = ("expression", "samples", "candidates", "found", "pairs")
OF_PAIRS = (
    "rank", "gene_1", "gene_2", "symbol_1", "symbol_2", "verdict", "qval_gain", "qval",
    "mahalanobis", "r_squared", "auc", "auc_1", "diff_1", "diff_2",
)  # fmt: skip
OF_MARKERS = ("group", "signs", "verdict", "gate", "precision", "recall", "f1", "best_f1")
OF_VALIDATION = (
    "gene_1", "gene_2", "verdict", "auc", "auc_low", "auc_high", "auc_1", "r", "r_low", "r_high",
    "r_1", "qval", "qval_gain",
)  # fmt: skip

Options = Mapping[str, Any]
Content: TypeAlias = pd.DataFrame | Callable[[Path], object]


def check_folder(folder: Path, names: Sequence[str], options: Options) -> None:
    """An earlier h5ad may be the input, as its successor holds all that it did."""
    for option in filter(options.get, _INPUTS):
        kept = (name for name in names if not (option == "expression" and name.endswith(".h5ad")))
        if options[option].resolve() in {(folder / name).resolve() for name in kept}:
            raise InputError(
                f"An output would replace the input {options[option]}. Choose another --out."
            )
    check_writable(folder, names, options["overwrite"], "--overwrite")


def _finish(
    folder: Path,
    names: Sequence[str],
    options: Options,
    files: Mapping[str, Content | None],
    sentences: Sequence[str],
    printed: Sequence[pd.DataFrame],
) -> None:
    """Write all of ``files`` or none, and only then print. ``names`` are all that can be there."""
    from ..report._words import cell

    with staged(folder, names, options["overwrite"], "--overwrite") as scratch:
        for name, content in files.items():
            if isinstance(content, pd.DataFrame):
                write_csv(content, scratch / name)
            elif content is not None:
                content(scratch / name)
    click.echo("\n".join(sentences))
    for table in (table for table in printed if len(table)):
        click.echo(
            "\n"
            + table.dropna(axis=1, how="all").to_string(index=False, float_format=cell, na_rep="-")
        )
    click.echo(f"\nWrote {', '.join(n for n in names if files.get(n) is not None)} in {folder}")


def _report(adata: AnnData, key: str, options: Options) -> Content | None:
    from ..report import write

    symbols = None if key == "validate" else options["gene_symbols"]
    return partial(write, adata, key=key, gene_symbols=symbols) if options["report"] else None


def with_symbols(
    getter: Callable[..., pd.DataFrame], adata: AnnData, key: str, options: Options
) -> pd.DataFrame:
    """Symbols that were not asked for come last, so that no other column moves."""
    use_raw = bool(adata.uns[key]["params"]["use_raw"])
    table = getter(
        adata, key=key, gene_symbols=find_symbols(adata, use_raw, options["gene_symbols"])
    )
    moved = [] if options["gene_symbols"] else [name for name in table if name.startswith("symbol")]
    return table[[*table.columns.drop(moved), *moved]]


def write_pairs(adata: AnnData, folder: Path, options: Options) -> None:
    from ..report._words import finding

    params = _store.load(adata, "sigjeff", "sigjeff").params
    pairs = with_symbols(get.pairs, adata, "sigjeff", options)
    printed = [to_follow_up(pairs).filter(OF_PAIRS).head(options["top"])]
    files: dict[str, Content | None] = {
        "pairs.csv": pairs,
        "genes.csv": with_symbols(get.genes, adata, "sigjeff", options).reset_index(),
    }
    if _store.goes_with(adata, "sam", "sam", "sigjeff"):
        files["sam.csv"] = with_symbols(get.genes, adata, "sam", options).reset_index()
    if _store.goes_with(adata, "compare", "compare", "sigjeff"):
        files["comparison.csv"] = comparison = get.comparison(adata)
        printed.append(comparison.drop(columns=["balanced_error", "genes_used"]))
    files["report.html"] = _report(adata, "sigjeff", options)
    files["result.h5ad"] = partial(write_h5ad, adata)
    sentences = finding(params, pairs)
    if params["n_masked"]:
        sentences += [
            f"Left out {params['n_masked']:,} more, which are not {params['mask_var']!r}."
        ]
    _finish(folder, PAIR_FILES, options, files, sentences, printed)


def write_partners(adata: AnnData, folder: Path, options: Options) -> None:
    from matplotlib.figure import Figure

    from .. import pl
    from ..report._words import partner_finding

    table = with_symbols(get.partners, adata, "partners", options)
    figure = Figure((6.4, 5), layout="constrained")
    pl.partners(adata, gene_symbols=options["gene_symbols"], ax=figure.subplots())
    contents = table, partial(figure.savefig, dpi=150), partial(write_h5ad, adata)
    sentences = partner_finding(adata, table, options["gene_symbols"])
    files = dict(zip(PARTNER_FILES, contents, strict=True))
    _finish(folder, PARTNER_FILES, options, files, sentences, [table.head(options["top"])])


def write_markers(adata: AnnData, folder: Path, options: Options) -> None:
    from ..report._words import marker_finding

    table = get.markers(adata, gene_symbols=options["gene_symbols"])
    contents = table, _report(adata, "markers", options), partial(write_h5ad, adata)
    sentences = marker_finding(_store.load(adata, "markers", "markers"), table)
    best = table.drop_duplicates("group").filter(OF_MARKERS)
    files = dict(zip(MARKER_FILES, contents, strict=True))
    _finish(folder, MARKER_FILES, options, files, sentences, [best] if options["top"] else [])


def write_validation(adata: AnnData, folder: Path, options: Options) -> None:
    from ..report._words import validation_finding

    table = get.validation(adata)
    contents = table, _report(adata, "validate", options), partial(write_h5ad, adata)
    sentences = validation_finding(_store.load(adata, "validate", "validate").params, table)
    shown = table.filter(OF_VALIDATION)
    shown[["gene_1", "gene_2"]] = pair_names(table)
    files = dict(zip(VALIDATION_FILES, contents, strict=True))
    _finish(folder, VALIDATION_FILES, options, files, sentences, [shown.head(options["top"])])


def write_predictions(adata: AnnData, folder: Path, options: Options) -> None:
    result = _store.load(adata, "sigjeff_prediction", "predict")
    table = adata.obs.filter(["sigjeff_score", "sigjeff_label"])
    table = table.rename(columns=lambda name: name.removeprefix("sigjeff_"))
    table = table.rename_axis("sample").reset_index()
    weights = result.tables["weights"]
    weights.loc[len(weights), ["gene", "weight"]] = "(intercept)", result.params["intercept"]
    text = f"Scored {counted(int(table['score'].count()), 'sample')} from "
    text += counted(result.params["n_pairs"], "pair")
    if "label" in table:
        counts = table["label"].value_counts(sort=False)
        text += f": {' and '.join(f'{count:,} {name}' for name, count in counts.items())}"
    files = dict(zip(PREDICTION_FILES, (table, weights), strict=True))
    _finish(folder, PREDICTION_FILES, options, files, [f"{text}."], [table.head(options["top"])])
