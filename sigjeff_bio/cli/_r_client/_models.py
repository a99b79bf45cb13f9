"""The actions that make a classifier, or apply one."""

from typing import Any

from r_bridge._containers import nested_to_r

from ..._input import _options
from ..._model import describe, read_model, to_json
from ..._pipeline import LABEL_OPTIONS
from ..._reading import existing
from ..._results import (
    PERFORMANCE,
    beside_the_truth,
)
from ._outcome import outcome_for
from ._request import Request


def predict(request: Request) -> Any:
    outcome = outcome_for(request)
    told = list(outcome.preparation) if outcome.is_repeated else []
    value = {"table": outcome.table.drop(columns="sample"), "preparation": told}
    if "groupby" not in request.options:
        return nested_to_r(value)
    from ..._drawing import performance_curves

    table = outcome.others["performance"]
    labels = {name: request.options.get(name) for name in LABEL_OPTIONS}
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


def classifier(request: Request) -> Any:
    """One that is made now, or else one from a file."""
    if request.action == "model":
        model = read_model(existing(request.options["path"]))
    elif (made := outcome_for(request).model) is not None:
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


def save_model(request: Request) -> Any:
    overwrite = _options.flag("overwrite", request.options["overwrite"])
    read_model(request.folder / "fit.json").save(request.options["path"], overwrite=overwrite)
    return nested_to_r(None)
