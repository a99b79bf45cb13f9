"""The steps that rewrite the values, as one value."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from anndata import AnnData

from .. import _store, pp
from .._input import _options
from .._messages import OptionError, function, option
from . import _cells, _needs

NORMALIZATIONS = ("auto", "tmm", "cells", "log", "none")
# The step that each setting belongs to, and the normalisation that runs that step.
_STEP_OF = {
    "min_count": "normalize_counts",
    "min_samples": "normalize_counts",
    "zeros": "log_transform",
    "max_missing": "impute",
}
_STEP_FOR = {"tmm": "normalize_counts", "log": "log_transform"}
PREPARATION_OPTIONS = ("normalize", "impute", *_STEP_OF)


@dataclass(frozen=True, kw_only=True)
class Preparation:
    """What is None is left open, for a discovery's setting or else the step's default."""

    normalize: str | None = None  # "auto" asks for what the values seem to need
    min_count: float | None = None
    min_samples: int | None = None
    zeros: str | None = None
    impute: str | bool | None = None  # the method; True for the default one
    max_missing: float | None = None
    impute_first: bool = False

    @classmethod
    def given(cls, options: Mapping[str, Any]) -> Self:
        steps = cls(**{name: options[name] for name in PREPARATION_OPTIONS if name in options})
        if steps.normalize is not None:
            _options.one_of("normalize", steps.normalize, NORMALIZATIONS)
        if not isinstance(steps.impute, bool | None):
            _options.one_of("impute", steps.impute, ("median", "minimum"))
        return steps

    @classmethod
    def of_result(cls, params: Mapping[str, Any]) -> Self:
        """As a result stores it. Not ``min_samples``, which goes with the size of a cohort."""
        normalize = "log" if "log_transform_zeros" in params else "none"
        normalize = "cells" if "log_transform_counts_per_cell" in params else normalize
        zeros = params.get("log_transform_zeros", "none")
        return cls(
            normalize="tmm" if "normalize_counts_min_count" in params else normalize,
            min_count=params.get("normalize_counts_min_count"),
            zeros=zeros if normalize == "log" and zeros != "none" else None,
            impute=params.get("impute_method", False),
            max_missing=params.get("impute_max_missing"),
            impute_first=params.get("impute_before_log", False),
        )

    @property
    def steps(self) -> list[str]:
        """The functions of ``pp`` that it runs."""
        logging = [_STEP_FOR[self.normalize]] if self.normalize in _STEP_FOR else []
        return logging + ["impute"] * bool(self.impute)

    def check(self) -> None:
        for name, step in _STEP_OF.items():
            if getattr(self, name) is not None and step not in self.steps:
                raise OptionError(f"{option(name)} has no effect without {function(f'pp.{step}')}.")

    def guessed(self, adata: AnnData, layer: str | None, hints: Collection[str]) -> Self:
        """With "auto" settled. See ``usual_normalization`` for the ``hints``."""
        if self.normalize != "auto":
            return self
        return replace(self, normalize=_needs.usual_normalization(adata, layer, hints))

    def like(self, params: Mapping[str, Any], adata: AnnData, layer: str | None) -> Self:
        """Fill in what is open from ``found_params``, as far as the new samples need it."""
        then, now = self.of_result(params), self
        if params.get("align"):  # no normalisation changes the order of a sample's values
            return replace(now, normalize=None) if now.normalize == "auto" else now
        if now.normalize in (None, "auto") and then.normalize != "none":
            is_needed = (
                _needs.are_linear(
                    adata, layer, params["high_value"], float(then.zeros == "measured")
                )
                if then.normalize == "log"
                else _needs.are_counts(adata, layer)
            )
            now = replace(now, normalize=then.normalize if is_needed else "none")
        makes_gaps = now.normalize == "log" and (now.zeros or then.zeros) == "missing"
        if then.impute and (
            now.impute is True or (now.impute is None and _needs.has_gaps(adata, layer, makes_gaps))
        ):
            now = replace(now, impute=then.impute, impute_first=then.impute_first)
        open_settings = [
            k for k, step in _STEP_OF.items() if getattr(now, k) is None and step in now.steps
        ]
        return replace(now, **{name: getattr(then, name) for name in open_settings})

    def apply(self, adata: AnnData, layer: str | None) -> str | None:
        """Rewrite the values of ``layer``, and return the layer that then holds them."""
        self.check()
        if self.impute and self.impute_first:
            self._fill(adata, layer)
        if self.normalize == "cells":
            _cells.normalize_cells(adata, layer)
        elif step := _STEP_FOR.get(str(self.normalize)):
            getattr(pp, step)(adata, layer=layer, **self._settings(step))
        layer = layer if self.normalize in (None, "none") else None  # the logs go to X
        if self.impute and not self.impute_first:
            self._fill(adata, layer)
        return layer

    def _fill(self, adata: AnnData, layer: str | None) -> None:
        method: dict[str, Any] = {} if self.impute is True else {"method": self.impute}
        pp.impute(adata, layer=layer, **self._settings("impute") | method)

    def _settings(self, step: str) -> dict[str, Any]:
        settings = {name: getattr(self, name) for name, owner in _STEP_OF.items() if owner == step}
        return {name: value for name, value in settings.items() if value is not None}

    def on_a_copy(self, adata: AnnData, layer: str | None) -> tuple[AnnData, str | None]:
        """The prepared data and their layer. If there is nothing to do, they are not copied."""
        if self.normalize in (None, "none") and not self.impute:
            return adata, layer
        return (prepared := _store.writable(adata, copy=True)), self.apply(prepared, layer)

    def told(self, adata: AnnData) -> list[str]:
        """What ``apply`` has done to ``adata``, in short sentences."""
        counts, filled = (_store.params_of(adata, step) for step in ("normalize_counts", "impute"))
        sentences = {
            "tmm": f"The counts became TMM log-CPM; {counts.get('n_expressed', 0):,} of "
            f"{counts.get('n_genes', 0):,} genes are expressed.",
            "cells": f"Each cell's counts were scaled to {_cells.COUNTS_PER_CELL:,.0f}, and then "
            "log1p was taken.",
            "log": "The log2 of the values was taken.",
        }
        told = [sentences[self.normalize]] if self.normalize in sentences else []
        if self.impute:
            place = 0 if self.impute_first else 1
            told.insert(
                place, f"Missing values were filled with each feature's {filled['method']}."
            )
        return told
