"""What is being tested, as one value."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from types import EllipsisType
from typing import Any, Self, TypeAlias

import numpy as np
import pandas as pd

from .._responses import Response, response_of
from . import _options

Mask: TypeAlias = str | np.ndarray | pd.Series | list[bool] | EllipsisType | None
Columns: TypeAlias = str | Sequence[str] | None


@dataclass(frozen=True, kw_only=True)
class Question:
    """The user's own choice of outcome, design, matrix and genes. ``prepare`` checks it."""

    response: Response
    block: Columns = None
    covariates: Columns = None
    unit: str | None = None
    layer: str | None = None
    use_raw: bool = False
    mask_var: Mask = None

    @classmethod
    def given(cls, arguments: Mapping[str, Any], response: Response | None = None) -> Self:
        """From a tool's ``locals()``, so that no tool has to pass each argument on by name."""
        if arguments.get("numeric") is not None:
            _options.flag("numeric", arguments["numeric"])
        own = {one.name: arguments[one.name] for one in fields(cls) if one.name in arguments}
        own["response"] = response or response_of(arguments)
        return cls(**own)

    @classmethod
    def of_result(cls, params: dict[str, Any]) -> Self:
        """The question that a stored result answers, for all genes."""
        design = {name: recorded_columns(params, name) for name in ("block", "covariates")}
        return cls.given(params | design | {"mask_var": None})


def column_record(kind: str, names: Sequence[str]) -> dict[str, str]:
    """Parameters are flat, so several names are stored one by one, and joined for display."""
    if len(names) < 2:
        return {kind: names[0]} if names else {}
    each = {f"{kind}_{number}": name for number, name in enumerate(names, 1)}
    return {kind: f"{', '.join(names[:-1])} and {names[-1]}", **each}


def recorded_columns(params: Mapping[str, Any], kind: str) -> list[str]:
    names: list[str] = []
    while (name := params.get(f"{kind}_{len(names) + 1}")) is not None:
        names.append(name)
    return names or ([params[kind]] if kind in params else [])


def adjusted_for(params: Mapping[str, Any]) -> list[str]:
    """The columns of a result's blocks and covariates."""
    return [*recorded_columns(params, "block"), *recorded_columns(params, "covariates")]
