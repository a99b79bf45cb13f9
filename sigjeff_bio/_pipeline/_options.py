"""The options of a whole analysis: which there are, and which go together."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

from .. import tl
from .._input import _options
from .._messages import OptionError, function, option
from .._preparation import PREPARATION_OPTIONS, Preparation
from .._responses import response_of

# What the pipeline takes beside the tools' own arguments and the preparation.
_OF_SAM = {"sam_n_perms": "n_perms", "sam_s0": "s0"}
_OF_THE_FORECAST = {"forecast_pairs": "n_pairs"}
LABEL_OPTIONS = ["groupby", "group", "reference", "event"]  # by which a prediction is judged


def arguments_of(tool: Callable[..., Any]) -> list[str]:
    return list(inspect.signature(tool).parameters)


def for_tool(tool: Callable[..., Any], options: Mapping[str, Any]) -> dict[str, Any]:
    """Each tool gets the options that it has an argument for, so a new one needs no routing."""
    if renamed := {tl.sam: _OF_SAM, tl.forecast: _OF_THE_FORECAST}.get(tool):  # not the search's
        own = {name: options[given] for given, name in renamed.items() if given in options}
        options = {k: v for k, v in options.items() if k not in renamed.values()} | own
    elif "candidates" in arguments_of(tool) and "candidates" not in options:
        options = {k: v for k, v in options.items() if k != "gene_symbols"}  # they only name those
    return {name: options[name] for name in arguments_of(tool) if name in options}


def _of_the_comparison() -> list[str]:
    return [*(n for n in arguments_of(tl.compare) if n not in arguments_of(tl.sigjeff)), *_OF_SAM]


def known_options(tool: str) -> list[str]:
    if tool == "classifier":  # its data are prepared, and searched, already
        return arguments_of(tl.classifier)
    names = [*arguments_of(getattr(tl, tool)), *PREPARATION_OPTIONS, "gene_symbols"]
    names += [] if "found" in names else ["min_sd", "shared_with"]
    names += LABEL_OPTIONS if tool == "predict" else []
    names += ["compare", *_of_the_comparison()] if tool == "sigjeff" else []
    names += ["forecast", *_OF_THE_FORECAST, "follow_up"] if tool in ("sigjeff", "forecast") else []
    return [name for name in dict.fromkeys(names) if name != "prepare"]  # which the pipeline does


def check_combination(options: Mapping[str, Any], preparation: Preparation) -> None:
    compare = _options.flag("compare", options.get("compare", False))
    for name in () if compare else filter(options.__contains__, _of_the_comparison()):
        raise OptionError(f"{option(name)} has no effect without {option('compare', True)}.")
    if compare and not response_of(options).suits_sam:
        raise OptionError(
            f"{option('compare')} is for two classes or survival. Leave out it or "
            f"{option('numeric')}."
        )
    given = {name: name in options for name in (*_OF_THE_FORECAST, "follow_up")}
    _options.warn_if_idle(
        not _options.flag("forecast", options.get("forecast", True)),
        "there is no forecast",
        **given,
    )
    for size in _options.as_list(options.get("follow_up", ())):
        _options.whole("follow_up", size, 4)
    is_adjusted = bool(options.get("block") or options.get("covariates"))
    given = {name: name in options for name in _OF_SAM}
    _options.warn_if_idle(is_adjusted, "SAM's table is not made when adjusting", **given)
    for step in preparation.steps if options.get("use_raw") else ():
        raise OptionError(
            f"{function(f'pp.{step}')} works on X or a layer. Leave out {option('use_raw')}."
        )
    if "min_sd" in options and options.get("use_raw"):
        raise OptionError(
            f"{option('min_sd')} screens X or a layer, not raw.X. Use {option('mask_var')} instead."
        )
