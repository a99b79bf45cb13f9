"""What is being tested, as one value."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from types import EllipsisType
from typing import Any, Self, TypeAlias

import numpy as np
import pandas as pd

Mask: TypeAlias = str | np.ndarray | pd.Series | list[bool] | EllipsisType | None
Columns: TypeAlias = str | Sequence[str] | None


@dataclass(frozen=True)
class Question:
    """The user's own choice of labels, design, matrix and genes. ``prepare`` checks it."""

    groupby: str
    group: Any = None
    reference: Any = None
    numeric: bool = False
    block: Columns = None
    covariates: Columns = None
    layer: str | None = None
    use_raw: bool = False
    mask_var: Mask = ...
    each_group: bool = False  # against the rest; the response then numbers the labels

    @classmethod
    def of_result(cls, params: dict[str, Any]) -> Self:
        """The question that a stored result answers, for all genes."""
        names = ("groupby", "group", "reference", "numeric", "layer", "use_raw")
        return cls(
            **{name: params[name] for name in names if name in params},
            block=recorded_columns(params, "block"),
            covariates=recorded_columns(params, "covariates"),
            mask_var=None,
            each_group=params["tool"] == "markers",
        )


def column_record(option: str, names: Sequence[str]) -> dict[str, str]:
    """Parameters are flat, so several names are stored one by one, and joined for display."""
    if len(names) < 2:
        return {option: names[0]} if names else {}
    each = {f"{option}_{number}": name for number, name in enumerate(names, 1)}
    return {option: f"{', '.join(names[:-1])} and {names[-1]}", **each}


def recorded_columns(params: Mapping[str, Any], option: str) -> list[str]:
    names: list[str] = []
    while (name := params.get(f"{option}_{len(names) + 1}")) is not None:
        names.append(name)
    return names or ([params[option]] if option in params else [])
