"""What an analysis hands to a front end: its sentences and its tables."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd
from anndata import AnnData

from .. import _store, get
from .._input import _options, find_symbols
from .._messages import InputError
from .._model import Classifier, describe
from .._responses import response_of
from .._results import (
    MARKERS,
    PAIRS,
    PARTNERS,
    forecast_table,
    load_forecast,
    power_table,
    prediction_table,
    significant_first,
    to_follow_up,
    validation_table,
)
from .._summaries import (
    Summary,
    finding,
    marker_finding,
    outlook_of,
    partner_finding,
    prediction_finding,
    validation_finding,
)
from ._options import LABEL_OPTIONS, for_tool


@dataclass(frozen=True)
class Outcome:
    adata: AnnData
    params: dict[str, Any]
    summary: Summary
    table: pd.DataFrame  # in the order in which it is stored
    leading: pd.DataFrame  # the same rows, in the order in which to read them
    printed: list[str]  # the main columns
    others: dict[str, pd.DataFrame] = field(default_factory=dict)
    preparation: Sequence[str] = ()  # what was done to the values, in sentences
    is_repeated: bool = False  # that was a discovery's, and the user did not ask for it
    model: Classifier | None = None


def outcome_of(
    tool: str, adata: AnnData, options: Mapping[str, Any], preparation: list[str], is_repeated: bool
) -> Outcome:
    outcome = _OUTCOMES[tool](adata, options)
    return replace(outcome, preparation=preparation, is_repeated=is_repeated)


def _search(adata: AnnData, options: Mapping[str, Any]) -> Outcome:
    params = _store.params_of(adata, "sigjeff")
    symbols = find_symbols(adata, params["use_raw"], options.get("gene_symbols"))
    table = (outlook := outlook_of(adata, "sigjeff", options.get("gene_symbols"))).pairs
    others = {"genes": get.genes(adata, gene_symbols=symbols).reset_index()}
    others |= {"left_out": get.left_out(adata), "copies": get.copies(adata)}
    others["shortlist"] = get.shortlist(adata, None, gene_symbols=symbols)
    if outlook.forecast_key:
        others |= _of_the_forecast(adata, outlook.forecast_key, symbols, options)
    if _store.goes_with(adata, "sam", "sam", "sigjeff"):
        others["sam"] = get.genes(adata, key="sam", gene_symbols=symbols).reset_index()
    if _store.goes_with(adata, "compare", "compare", "sigjeff"):
        others["comparison"] = get.comparison(adata)
    summary = finding(outlook)
    if params["n_masked"]:
        summary.findings.append(
            f"Left out {params['n_masked']:,} more, which are not {params['mask_var']!r}."
        )
    return Outcome(
        adata, params, summary, table, to_follow_up(table), PAIRS.printed.split(), others
    )


def _of_the_forecast(
    adata: AnnData, key: str, symbols: str | None, options: Mapping[str, Any]
) -> dict[str, pd.DataFrame]:
    sizes = _options.as_list(options["follow_up"]) if "follow_up" in options else None
    power = power_table(load_forecast(adata, key), sizes)  # the summary says if no size would do
    return {"forecast": get.forecast(adata, key=key, gene_symbols=symbols), "power": power}


def _forecast(adata: AnnData, options: Mapping[str, Any]) -> Outcome:
    outlook = outlook_of(adata, "sigjeff", options.get("gene_symbols"))
    symbols = find_symbols(adata, outlook.params["use_raw"], options.get("gene_symbols"))
    others, params = (
        _of_the_forecast(adata, "forecast", symbols, options),
        _store.params_of(adata, "forecast"),
    )
    table, printed = others.pop("forecast"), forecast_table(response_of(params)).printed.split()
    return Outcome(adata, params, finding(outlook), table, table, printed, others)


def _partners(adata: AnnData, options: Mapping[str, Any]) -> Outcome:
    params = _store.params_of(adata, "partners")
    table = get.partners(
        adata, gene_symbols=find_symbols(adata, params["use_raw"], options.get("gene_symbols"))
    )
    summary = partner_finding(adata, table, options.get("gene_symbols"))
    return Outcome(adata, params, summary, table, table, PARTNERS.printed.split())


def _markers(adata: AnnData, options: Mapping[str, Any]) -> Outcome:
    result, table = (
        _store.load(adata, "markers", "markers"),
        get.markers(adata, gene_symbols=options.get("gene_symbols")),
    )
    return Outcome(
        adata,
        result.params,
        marker_finding(result, table),
        table,
        significant_first(table),
        MARKERS.printed.split(),
    )


def _validation(adata: AnnData, _: Mapping[str, Any]) -> Outcome:
    params, table = _store.params_of(adata, "validate"), get.validation(adata)
    printed = validation_table(response_of(params)).printed.split()
    others = {"left_out": get.left_out(adata, key="validate")}
    return Outcome(adata, params, validation_finding(params, table), table, table, printed, others)


def _prediction(adata: AnnData, options: Mapping[str, Any]) -> Outcome:
    params, table = prediction_table(adata, "sigjeff")
    table = table.rename_axis("sample").reset_index()
    weights = _store.load(adata, "sigjeff_prediction", "predict").tables["weights"]
    weights.loc[len(weights), ["gene", "weight"]] = "(intercept)", params["intercept"]
    others = {"weights": weights}
    # Unless they were named, the labels are the discovery's column, if that is there and will do.
    with suppress(InputError) if options.keys().isdisjoint(LABEL_OPTIONS) else nullcontext():
        others["performance"] = get.performance(adata, **for_tool(get.performance, options))
    summary = prediction_finding(params, table, others.get("performance"))
    return Outcome(adata, params, summary, table, table, list(table), others)


def _model(adata: AnnData, options: Mapping[str, Any]) -> Outcome:
    model, table = options["model"], options["model"].weights
    summary = Summary([], describe(model._params))
    return Outcome(adata, model._params, summary, table, table, list(table), model=model)


_OUTCOMES = {
    "sigjeff": _search,
    "forecast": _forecast,
    "partners": _partners,
    "markers": _markers,
    "validate": _validation,
    "predict": _prediction,
    "classifier": _model,
    "recalibrate": _model,
}
