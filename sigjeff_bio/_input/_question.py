"""What is being tested, as one value."""

from dataclasses import dataclass
from types import EllipsisType
from typing import Any, Self, TypeAlias

import numpy as np
import pandas as pd

Mask: TypeAlias = str | np.ndarray | pd.Series | list[bool] | EllipsisType | None


@dataclass(frozen=True)
class Question:
    """The user's own choice of labels, blocks, matrix and genes. ``prepare`` checks it."""

    groupby: str
    group: Any = None
    reference: Any = None
    numeric: bool = False
    block: str | None = None
    layer: str | None = None
    use_raw: bool = False
    mask_var: Mask = ...

    @classmethod
    def of_result(cls, params: dict[str, Any]) -> Self:
        """The question that a stored result answers, for all genes."""
        names = ("groupby", "group", "reference", "numeric", "block", "layer", "use_raw")
        return cls(**{name: params[name] for name in names if name in params}, mask_var=None)
