"""What is being tested, as one value."""

from dataclasses import dataclass
from typing import Any

from ._names import Mask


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
