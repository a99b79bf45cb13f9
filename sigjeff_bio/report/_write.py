import os
import platform
from importlib import metadata
from typing import Any

import jinja2
import pandas as pd
from anndata import AnnData

from .. import _store, get
from .._files import staged_file
from .._input import PRESCREENED, _options
from .._messages import counted, listing
from .._version import __version__
from . import _words
from ._figures import pictures

_SHOWN = (
    "rank", "gene_1", "gene_2", "symbol_1", "symbol_2", "mahalanobis", "r_squared", "qval",
    "pval_adj", "gain", "pval_gain", "ants", "t_1", "t_2", "correlation", "pval_nominal",
)  # fmt: skip
_LIBRARIES = ("anndata", "numpy", "scipy", "pandas", "numba", "matplotlib")


def write(
    adata: AnnData,
    path: str | os.PathLike[str] = "report.html",
    *,
    n: int = 25,
    key: str = "sigjeff",
    sam_key: str = "sam",
    compare_key: str = "compare",
    gene_symbols: str | None = None,
    overwrite: bool = False,
) -> None:
    """Write a result as one HTML file that works offline.

    It has the finding in words, the top pairs, plots, what was left out, a methods paragraph, and
    the parameters and versions.

    Parameters
    ----------
    adata
        Holds the data and the result of :func:`~sigjeff_bio.tl.sigjeff`.
    path
        The file to write.
    n
        The number of pairs in the table.
    key, sam_key, compare_key
        The tools' ``key_added``. SAM and the comparison are shown if they are there and compare
        the same classes in the same matrix; otherwise the report says that they were not run.
    gene_symbols
        A column of ``var`` with names to show.
    overwrite
        Replace the file if it exists.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.datasets.golub()
    >>> sj.tl.sigjeff(adata, "leukemia", n_pairs=25)
    >>> sj.report.write(adata, "golub.html")  # doctest: +SKIP
    """
    result = _store.load(adata, key, "sigjeff")
    params, pairs = result.params, get.pairs(adata, key=key, gene_symbols=gene_symbols)
    others = {
        tool: _store.load(adata, name, tool).params
        for tool, name in (("sam", sam_key), ("compare", compare_key))
        if _store.goes_with(adata, name, tool, key)
    }
    if _store.has(adata, "prescreen", "prescreen"):
        screen = _store.load(adata, "prescreen", "prescreen").params
        # It may have been run, or run again, after the search.
        n_searched = params["n_genes"] + (result.tables["left_out"]["kind"] == "gene").sum()
        if screen["n_passed"] == n_searched and (
            params.get("mask_var") == PRESCREENED or not params["n_masked"]
        ):
            others["prescreen"] = screen
    table = pairs.filter(_SHOWN).head(_options.whole("n", n, 1)).dropna(axis=1, how="all")
    comparison = get.comparison(adata, key=compare_key) if "compare" in others else None
    if comparison is not None:
        comparison["protocol"] = comparison["protocol"].mask(
            comparison.pop("optimistic"), "select_once (optimistic)"
        )
    paragraphs = (
        _words.methods(params, others.get("prescreen")),
        _words.baseline_methods(others.get("sam"), others.get("compare")),
    )

    with staged_file(path, overwrite) as scratch:
        page = _template().render(
            question=_words.question(params),
            finding=_words.finding(params, pairs),
            params=params,
            others=others,
            pairs=table,
            n_pairs=len(pairs),
            comparison=comparison,
            pictures=pictures(
                adata,
                key,
                len(pairs),
                sam_key if "sam" in others else None,
                compare_key if "compare" in others else None,
                "prescreen" in others,
                gene_symbols,
            ),
            left_out=_left_out(adata, result, others.get("prescreen")),
            methods=" ".join(paragraphs),
            versions={
                "sigjeff-bio": __version__,
                "Python": platform.python_version(),
                **{name: metadata.version(name) for name in _LIBRARIES},
            },
        )
        scratch.write_text(page, encoding="utf-8")


def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["cell"] = _words.cell
    return environment.get_template("report.html.jinja")


def _left_out(adata: AnnData, result: _store.Result, prescreen: dict[str, Any] | None) -> list[str]:
    params, notes = result.params, []

    def note(names: pd.Series, noun: str, why: str) -> None:
        notes.append(f"{counted(len(names), noun)} ({why}): {listing(names, most=30)}.")

    if prescreen and (failed := prescreen["n_genes"] - prescreen["n_passed"]):
        missing = (
            f", or, for {prescreen['n_missing']:,}, missing values"
            if prescreen["n_missing"]
            else ""
        )
        notes.append(
            f"{counted(failed, 'gene')} with an SD of at most {prescreen['min_sd']:g}{missing}."
        )
    elif params["n_masked"]:
        notes.append(
            f"{counted(params['n_masked'], 'gene')} outside the mask {params['mask_var']!r}."
        )
    if params["n_other_labels"]:
        notes.append(f"{counted(params['n_other_labels'], 'sample')} of other classes.")
    for (kind, reason), rows in result.tables["left_out"].groupby(["kind", "reason"]):
        note(rows["name"], kind, reason)
    if _store.has(adata, "read", "read"):
        for place, rows in (
            _store.load(adata, "read", "read").tables["unmatched"].groupby("only_in")
        ):
            note(rows["sample"], "sample", f"only in the {place}")
    if len(blocks := result.tables["uninformative_blocks"]["block"]):
        note(blocks, "block", "kept, but without variation in the label to inform the effect")
    if params["n_genes"] % 2 and len(result.tables["genes"]) == params["n_genes"]:
        note(result.tables["genes"]["gene"].tail(1), "gene", "unpaired, as the count is odd")
    return notes
