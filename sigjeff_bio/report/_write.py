import os
import platform
from importlib import metadata
from typing import Any

import jinja2
import pandas as pd
from anndata import AnnData

from .. import _store, get
from .._files import staged_file
from .._input import PRESCREENED, _options, matrix_name
from .._messages import counted, listing, warn
from .._staleness import change_since, checking_once
from .._verdicts import proven_pairs
from .._version import __version__
from . import _methods, _words
from ._figures import pictures

_SHOWN = (
    "rank", "gene_1", "gene_2", "symbol_1", "symbol_2", "verdict", "qval_gain", "qval", "pval_adj",
    "mahalanobis", "r_squared", "auc", "auc_1", "diff_1", "diff_2", "t_1", "t_2", "correlation",
    "gain", "pval_gain", "ants", "pval_nominal",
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
    the parameters and versions. If the data have changed since the search, it says so at the top.

    Parameters
    ----------
    adata
        Holds the data and the result of :func:`~sigjeff_bio.tl.sigjeff`.
    path
        The file to write.
    n
        The number of pairs in the table.
    key, sam_key, compare_key
        The tools' ``key_added``. SAM and the comparison are shown if they were computed on the
        same labels, genes and values as the pairs; otherwise the report says why they are not.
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
    mismatched = [
        tool
        for tool, name in (("sam", sam_key), ("compare", compare_key))
        if tool not in others and _is_there(adata, name, tool)
    ]
    prescreen, can_plot_prescreen = _prescreen_of(adata, result)
    others |= {"prescreen": prescreen} if prescreen else {}
    table = pairs.filter(_SHOWN).head(_options.whole("n", n, 1)).dropna(axis=1, how="all")
    proven = proven_pairs(pairs)
    comparison = get.comparison(adata, key=compare_key) if "compare" in others else None
    protocols = set() if comparison is None else set(comparison["protocol"])
    if comparison is not None:
        comparison["protocol"] = comparison["protocol"].mask(
            comparison.pop("optimistic"), "select_once (optimistic)"
        )
    paragraphs = (
        _methods.methods(params, others.get("prescreen")),
        _methods.baseline_methods(others.get("sam"), others.get("compare"), protocols),
    )

    with staged_file(path, overwrite) as scratch, checking_once():
        page = _template().render(
            question=_words.question(params),
            finding=_words.finding(params, pairs),
            change=change_since(adata, key),
            mismatched=mismatched,
            params=params,
            others=others,
            pairs=table,
            proven=proven.filter(table.columns).head(len(table)),
            n_proven=len(proven),
            n_pairs=len(pairs),
            comparison=comparison,
            pictures=pictures(
                adata,
                key,
                len(pairs),
                sam_key if "sam" in others else None,
                compare_key if "compare" in others else None,
                can_plot_prescreen,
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


def _is_there(adata: AnnData, key: str, tool: str) -> bool:
    found = _store.has(adata, key, tool)
    if not found and key != tool:
        warn(f"Leave out {tool}_key, or mend it: {key!r} holds no result of {_store.step(tool)}.")
    return found


def _prescreen_of(adata: AnnData, result: _store.Result) -> tuple[dict[str, Any] | None, bool]:
    """The prescreen that chose a result's genes, and whether it is still the stored one."""
    params, stored = result.params, None
    if _store.has(adata, "prescreen", "prescreen"):  # it may have been run again since
        stored = _store.load(adata, "prescreen", "prescreen").params
        stored["matrix"] = matrix_name(stored.get("layer"))
    if params["format_version"] == 1:  # which did not record its prescreen
        n_searched = params["n_genes"] + (result.tables["left_out"]["kind"] == "gene").sum()
        masked_by_it = params.get("mask_var") == PRESCREENED or not params["n_masked"]
        fits = bool(stored and stored["n_passed"] == n_searched and masked_by_it)
        return (stored if fits else None), fits
    prefix = "prescreen_"
    used = {name.removeprefix(prefix): v for name, v in params.items() if name.startswith(prefix)}
    facts = (*_store.PRESCREEN_FACTS, "matrix")
    return used or None, bool(used and stored and all(stored[k] == used[k] for k in facts))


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
    if params["n_masked"] and not (prescreen and params.get("mask_var") == PRESCREENED):
        notes.append(
            f"{counted(params['n_masked'], 'gene')} outside the mask {params['mask_var']!r}."
        )
    if params.get("n_unexpressed"):
        notes.append(f"{counted(params['n_unexpressed'], 'gene')} that are barely expressed.")
    if params.get("impute_n_dropped"):
        notes.append(
            f"{counted(params['impute_n_dropped'], 'gene')} that lack more than "
            f"{params['impute_max_missing']:.0%} of their values."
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
    if len(unpaired := result.tables["genes"]["gene"][result.tables["genes"]["partner"].isna()]):
        why = "their candidates were taken" if "n_candidates" in params else "the count is odd"
        note(unpaired, "gene", f"unpaired, as {why}")
    if n_unlisted := params["n_genes"] - params.get("n_genes_searched", params["n_genes"]):
        notes.append(f"{counted(n_unlisted, 'gene')} in no candidate pair.")
    return notes
