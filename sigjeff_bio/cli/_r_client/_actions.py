"""What the R package can ask for. Each action returns what R's ``r_value`` takes."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from r_bridge._containers import Experiment, experiment_to_r, frame_from_r, nested_to_r

from ... import _store, datasets, get
from ..._input import _options, find_symbols
from ..._messages import InputError, listing
from ..._model import describe, read_model, to_json
from ..._pipeline import Outcome, Pipeline, add_forecast, arguments_of, known_options, sum_cells
from ..._reading import check_sample_ids, existing, read_stored, sheet_from_frame
from ..._responses import response_of, seems_a_trait
from ..._results import (
    NOT_CONFIRMED,
    OVERVIEW,
    PAIR_HOLDS,
    PARTNER_HOLDS,
    PERFORMANCE,
    beside_the_truth,
    checking_once,
    forecast_key,
    pair_names,
)
from ..._summaries import overview_sentences
from ..._system import write_h5ad
from ._pairs import pair_table_for
from ._request import Request

_EXAMPLES = {
    "golub": "logcounts",
    "gbm_idh1": "logcounts",
    "ovarian": "logratios",
    "glioblastoma_cells": "counts",
    "pickrell": "counts",
    "montgomery": "counts",
}


def _outcome(request: Request) -> Outcome:
    """Of the data that were sent, or else of those of the fit."""
    options, fit = request.arguments(known_options(request.action)), request.found()
    adata = fit if isinstance(fit, AnnData) and not request.data else request.study()
    if request.data and fit is not None:
        options["found"] = fit
    if request.action in ("sigjeff", "partners"):
        options = _with_its_kind(options, adata)
    return Pipeline(request.action, options).run(adata, request.hints)


def _with_its_kind(options: dict[str, Any], adata: AnnData) -> dict[str, Any]:
    if not options.keys().isdisjoint(["numeric", "group", "reference", "event"]):
        return options
    return options | {"numeric": seems_a_trait(adata.obs[options["groupby"]])}


def _result(request: Request) -> Any:
    outcome = _outcome(request)
    for original in ("counts", "unlogged"):  # R has them already
        outcome.adata.layers.pop(original, None)
    write_h5ad(outcome.adata, request.folder / "result.h5ad")
    table = outcome.leading
    main = [name for name in outcome.printed if name in table and table[name].notna().any()]
    return nested_to_r(
        {
            "table": table,
            "main_columns": main or list(table),
            "summary": [*outcome.summary.sentences, *outcome.preparation],
            "params": outcome.params,
            **outcome.others,
        }
    )


def _predict(request: Request) -> Any:
    outcome = _outcome(request)
    told = list(outcome.preparation) if outcome.is_repeated else []
    value = {"table": outcome.table.drop(columns="sample"), "preparation": told}
    if "performance" not in outcome.others:
        return nested_to_r(value)
    from ..._drawing import performance_curves

    table = outcome.others["performance"]
    labels = {
        name: request.options.get(name) for name in ("groupby", "group", "reference", "event")
    }
    judged = beside_the_truth(outcome.adata, "sigjeff", labels)
    shown = {"classes": judged.response.class_names and list(judged.response.class_names)}
    shown |= performance_curves(judged) if shown["classes"] else {}
    return nested_to_r(
        {
            "table": table,
            "main_columns": [name for name in PERFORMANCE.printed.split() if name in table],
            "summary": [*outcome.summary.sentences, *told],
            "predictions": outcome.table,
            **shown,
        }
    )


def _model(request: Request) -> Any:
    """One that is made now, or else one from a file."""
    if request.action == "model":
        model = read_model(existing(request.options["path"]))
    elif (made := _outcome(request).model) is not None:
        model = made
    return nested_to_r(
        {
            "table": (weights := model.weights),
            "main_columns": list(weights.dropna(axis=1, how="all")),
            "summary": describe(model._params),
            "params": model._params,
            "performance": model.performance or None,
            "json": to_json(model),
        }
    )


def _save_model(request: Request) -> Any:
    overwrite = _options.flag("overwrite", request.options["overwrite"])
    read_model(request.folder / "fit.json").save(request.options["path"], overwrite=overwrite)
    return nested_to_r(None)


def _pseudobulk(request: Request) -> Any:
    sums = sum_cells(
        request.study(), request.arguments(["unit", "by", "min_cells", "gene_symbols"])
    )
    return {"value": experiment_to_r(Experiment({"counts": sums.X}, sums.obs, sums.var))}


def _atlas(request: Request) -> Any:
    from ...report import atlas

    options, adata = request.arguments(arguments_of(atlas)), request.study()
    table = atlas(adata, **_with_its_kind(options, adata))
    main = OVERVIEW.printed.split()
    return nested_to_r({"table": table, "main_columns": main, "summary": overview_sentences(table)})


def _rows(request: Request) -> Any:
    """The sheet's row for each sample, from 1, or NaN. None if the sheet holds no IDs at all."""
    assert request.data is not None
    frame, names = frame_from_r(request.data["sheet"]), request.data["names"]
    has_names = request.options["has_names"]
    sheet = sheet_from_frame(frame if has_names else frame.reset_index(drop=True), None)
    if not sheet.count(names):
        if has_names or sheet.has_ids:
            raise InputError(f"{sheet.no_match('the values', names)} Genes must be in rows.")
        return nested_to_r(None)
    check_sample_ids(pd.Index(names), "The values")
    rows = sheet.rows(*sheet.match(names, "the values"))
    if repeated := [name for name, found in rows.items() if len(found) > 1]:
        raise InputError(f"`samples` has several rows for {listing(repeated)}. Keep one for each.")
    return nested_to_r(np.array([rows.get(name, [np.nan])[0] + 1 for name in names], float))


def _shortlist(request: Request) -> Any:
    adata = read_stored(request.folder / "fit.h5ad")
    symbols = find_symbols(adata, False, request.options.get("gene_symbols"))
    return nested_to_r(get.shortlist(adata, None, gene_symbols=symbols))


def _power(request: Request) -> Any:
    adata = read_stored(request.folder / "fit.h5ad")
    return nested_to_r(get.power(adata, request.options.get("n_samples")))


def _report(request: Request) -> Any:
    from ...report import write

    arguments, adata = (
        request.arguments([*arguments_of(write), "forecast"]),
        read_stored(request.folder / "fit.h5ad"),
    )
    if not _options.flag("forecast", arguments.pop("forecast")):
        _store.remove(adata, "forecast", "forecast")
    elif _store.has(adata, "sigjeff", "sigjeff") and not forecast_key(adata, "sigjeff"):
        add_forecast(adata, {})
    write(adata, validation=request.stored("validation"), **arguments)
    return nested_to_r(None)


def _points(request: Request) -> Any:
    """What ``pl.pair`` would draw."""
    from ..._drawing import boundary_lines, chosen_pair, own_p_values, pair_title

    adata, options = read_stored(request.folder / "fit.h5ad"), request.options
    with checking_once():
        points, row, response = chosen_pair(
            adata, options["tool"], options["pair"], None, options.get("gene_symbols")
        )
    samples = pd.DataFrame({"x": points.x[:, 0], "y": points.x[:, 1], "response": points.y})
    samples["imputed"] = False if points.imputed is None else points.imputed
    own = zip(points.names, own_p_values(row), strict=True)
    return nested_to_r(
        {
            "samples": samples,
            "lines": pd.DataFrame(np.reshape(list(boundary_lines(points)), (-1, 4))),
            "axes": [f"{name}{points.adjustment} ({p_value})" for name, p_value in own],
            "title": pair_title(row, response),
            "classes": response.class_names and list(response.class_names),
        }
    )


def _curves(request: Request) -> Any:
    """What ``pl.survival`` would draw."""
    from ..._drawing import survival_curves

    adata, options = read_stored(request.folder / "fit.h5ad"), request.options
    with checking_once():
        (pair, alone), labels = survival_curves(
            adata, options["tool"], options["pair"], None, options.get("gene_symbols")
        )
    return nested_to_r(
        {"panels": {"pair": pair._asdict(), "alone": alone._asdict()}, "axes": labels}
    )


def _effects(request: Request) -> Any:
    """What ``pl.validation`` would draw."""
    adata = read_stored(request.folder / "fit.h5ad")
    response, table = response_of(_store.params_of(adata, "validate")), get.validation(adata)
    ends = {"": "effect", "_low": "low", "_high": "high", "_1": "alone", "_found": "found"}
    shown = pd.DataFrame({name: table[response.effect.name + end] for end, name in ends.items()})
    shown.insert(0, "pair", [" & ".join(pair) for pair in pair_names(table)])
    shown["verdict"] = pd.Categorical(table["verdict"], [PARTNER_HOLDS, PAIR_HOLDS, NOT_CONFIRMED])
    return nested_to_r({"pairs": shown, "label": response.effect.label, "chance": response.chance})


def _example(request: Request) -> Any:
    adata = getattr(datasets, name := request.options["name"])()
    values = adata.to_df("counts" if "counts" in adata.layers else None).to_numpy()
    return {"value": experiment_to_r(Experiment({_EXAMPLES[name]: values}, adata.obs, adata.var))}


ACTIONS: dict[str, Callable[[Request], Any]] = {
    **dict.fromkeys(["sigjeff", "forecast", "partners", "markers", "validate"], _result),
    **dict.fromkeys(["classifier", "recalibrate", "model"], _model),
    "save_model": _save_model,
    "predict": _predict,
    "pseudobulk": _pseudobulk,
    "atlas": _atlas,
    "shortlist": _shortlist,
    "power": _power,
    "pairs": lambda request: nested_to_r(pair_table_for(request)),
    "rows": _rows,
    "report": _report,
    "points": _points,
    "curves": _curves,
    "effects": _effects,
    "example": _example,
    "ping": lambda _: nested_to_r(True),
}
