"""Run the pipeline for a request."""

from typing import Any

from anndata import AnnData

from ..._pipeline import Outcome, Pipeline, known_options
from ..._responses import seems_a_trait
from ._request import Request


def outcome_for(request: Request) -> Outcome:
    """Of the data that were sent, or else of those of the fit."""
    options, fit = request.arguments(known_options(request.action)), request.found()
    adata = fit if isinstance(fit, AnnData) and not request.data else request.study()
    if request.data and fit is not None:
        options["found"] = fit
    if request.action in ("sigjeff", "partners"):
        options = with_its_kind(options, adata)
    return Pipeline(request.action, options).run(adata, request.hints)


def with_its_kind(options: dict[str, Any], adata: AnnData) -> dict[str, Any]:
    if not options.keys().isdisjoint(["numeric", "group", "reference", "event"]):
        return options
    return options | {"numeric": seems_a_trait(adata.obs[options["groupby"]])}
