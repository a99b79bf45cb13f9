"""What the R package can ask for. Each action returns what R's ``r_value`` takes."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from r_bridge._containers import Experiment, experiment_to_r, frame_from_r, nested_to_r

from ... import _store, datasets, get
from ..._input import _options, find_symbols
from ..._messages import InputError, listing
from ..._pipeline import add_forecast, arguments_of, sum_cells
from ..._reading import check_sample_ids, read_stored, sheet_from_frame
from ..._results import (
    OVERVIEW,
    forecast_key,
)
from ..._summaries import overview_sentences
from ..._system import write_h5ad
from . import _models, _plots
from ._outcome import outcome_for, with_its_kind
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


def _result(request: Request) -> Any:
    outcome = outcome_for(request)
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


def _pseudobulk(request: Request) -> Any:
    sums = sum_cells(
        request.study(), request.arguments(["unit", "by", "min_cells", "gene_symbols"])
    )
    return {"value": experiment_to_r(Experiment({"counts": sums.X}, sums.obs, sums.var))}


def _atlas(request: Request) -> Any:
    from ...report import atlas

    options, adata = request.arguments(arguments_of(atlas)), request.study()
    table = atlas(adata, **with_its_kind(options, adata))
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


def _example(request: Request) -> Any:
    adata = getattr(datasets, name := request.options["name"])()
    values = adata.to_df("counts" if "counts" in adata.layers else None).to_numpy()
    return {"value": experiment_to_r(Experiment({_EXAMPLES[name]: values}, adata.obs, adata.var))}


ACTIONS: dict[str, Callable[[Request], Any]] = {
    **dict.fromkeys(["sigjeff", "forecast", "partners", "markers", "validate"], _result),
    **dict.fromkeys(["classifier", "recalibrate", "model"], _models.classifier),
    "save_model": _models.save_model,
    "predict": _models.predict,
    "pseudobulk": _pseudobulk,
    "atlas": _atlas,
    "shortlist": _shortlist,
    "power": _power,
    "pairs": lambda request: nested_to_r(pair_table_for(request)),
    "rows": _rows,
    "report": _report,
    "points": _plots.points,
    "curves": _plots.curves,
    "effects": _plots.effects,
    "example": _example,
    "ping": lambda _: nested_to_r(True),
}
