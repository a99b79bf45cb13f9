"""The order of a whole analysis."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from anndata import AnnData

from .. import _store, pp, tl
from .._evaluation import TooSmallError, require_r
from .._input import _options, adjusted_for, matrix_name, symbol_column
from .._messages import InputError, each_warning_once, warn
from .._model import Classifier
from .._preparation import Preparation, found_params, is_logged
from .._responses import response_of
from ._options import arguments_of, check_combination, for_tool
from ._outcome import Outcome, outcome_of

_PAPER_MIN_SD = 0.5


class Pipeline:
    """One tool of ``tl``, with the steps before and after it.

    ``options`` are those that the user gave, under the names of Python's arguments; see
    ``known_options``. Making the pipeline checks what can be checked without the data.
    """

    def __init__(self, tool: str, options: Mapping[str, Any]) -> None:
        self.tool, self.options, self.preparation = tool, dict(options), Preparation.given(options)
        if "found" not in arguments_of(getattr(tl, tool)) and self.preparation.normalize != "auto":
            self.preparation.check()
        check_combination(options, self.preparation)
        if options.get("compare"):
            methods, classifiers = (
                _options.as_list(options.get(name, usual))
                for name, usual in (("methods", ()), ("classifiers", "svm"))
            )
            require_r(["sam", *methods], classifiers)

    def run(self, adata: AnnData, hints: Collection[str] = (), **more: Any) -> Outcome:
        """``more`` are the options that took the data to work out.

        ``hints`` say what the values came in as, for a normalisation that is left to "auto".
        """
        options = self.options | more
        steps, repeats = self._steps(adata, options, hints)
        matrix = matrix_name(options.get("layer"), bool(options.get("use_raw")))
        is_other = any(options.get(k) and not self.options.get(k) for k in ("layer", "use_raw"))
        options["model"] = self._analyse(adata, options, steps)
        told = [f"The values were taken from {matrix}."] * is_other + steps.told(adata)
        repeats |= is_other
        if told and repeats:
            told[0] = f"As for the discovery: {told[0]}"
        return outcome_of(self.tool, adata, options, told, repeats)

    def analyse(self, adata: AnnData) -> None:
        """Only store the results."""
        self._analyse(adata, dict(self.options), self.preparation)

    def _steps(
        self, adata: AnnData, options: dict[str, Any], hints: Collection[str]
    ) -> tuple[Preparation, bool]:
        """The preparation of these data, and whether it repeats a discovery's unasked."""
        steps = asked = self.preparation
        if isinstance(found := options.get("found"), AnnData | Classifier):
            params = found_params(found, options.get("found_key", "sigjeff"))
            if not (options.get("layer") or options.get("use_raw") or options.get("assay")):
                options |= _matrix_like(params, adata)
            if not options.get("use_raw"):
                steps = asked.like(params, adata, options.get("layer"))
        repeats = steps.normalize not in (asked.normalize, "none") or bool(
            steps.impute and not asked.impute
        )
        return steps.guessed(adata, options.get("layer"), hints), repeats

    def _analyse(self, adata: AnnData, options: dict[str, Any], steps: Preparation) -> Any:
        """Returns the classifier, if the tool makes one."""

        def call(tool: Callable[..., Any]) -> Any:
            return tool(adata, **for_tool(tool, options | {"prepare": False}))

        if (symbols := options.get("gene_symbols")) and "found" not in options:
            symbol_column(adata, bool(options.get("use_raw")) and adata.raw is not None, symbols)
        source = options.get("layer") or options.get("assay")
        with each_warning_once():
            options["layer"] = steps.apply(adata, options.get("layer"))
            if options.get("compare") and not ("mask_var" in options or options.get("use_raw")):
                options.setdefault("min_sd", _PAPER_MIN_SD)
            if "min_sd" in options:
                pp.prescreen(adata, options["min_sd"], layer=options["layer"])
            if "shared_with" in options:
                call(pp.shared_genes)
            model = call(getattr(tl, self.tool))
            if self.tool != "sigjeff":
                return model
            for stale in ("source", "sam", "compare", "forecast"):  # if a result was read again
                _store.remove(adata, stale, stale)
            if source and source != options["layer"] and "source" not in adata.uns:
                _store.save(adata, "source", "source", {"values": source}, {})
            if options.get("compare"):
                if adjusted_for(_store.params_of(adata, "sigjeff")):
                    warn(
                        "SAM's own table was not made, as it cannot adjust for blocks or "
                        "covariates."
                    )
                else:
                    call(tl.sam)
                if response_of(options).class_names:
                    call(tl.compare)
                else:
                    warn("The classifiers were not compared, as that takes two classes.")
            if options.get("forecast", True):
                add_forecast(adata, options)
        return None


def add_forecast(adata: AnnData, options: Mapping[str, Any]) -> None:
    """A finished search is worth having without one. Its summary says if the study is too small."""
    try:
        tl.forecast(adata, **for_tool(tl.forecast, options))
    except TooSmallError:
        pass
    except InputError as error:
        warn(f"There is no forecast. {error}")


def _matrix_like(params: dict[str, Any], adata: AnnData) -> dict[str, Any]:
    """The option that picks the matrix of new samples from which the discovery's was made."""
    if params["use_raw"]:
        return {"use_raw": adata.raw is not None}
    source = params.get("source")
    usual = "counts" if Preparation.of_result(params).normalize in ("tmm", "cells") else None
    name = params.get("layer") or (None if is_logged(adata) else source or usual)
    return {"layer": name} if name is not None and name in adata.layers else {}
