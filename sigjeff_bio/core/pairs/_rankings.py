"""How a score is judged where only its order matters. A trait's is judged by its correlation."""

from typing import NamedTuple

import numpy as np

from ._auc import aucs
from ._concordance import Lifetimes
from ._intervals import auc_interval


class TwoClasses(NamedTuple):
    """The samples of each. Its methods are those of ``Lifetimes``."""

    group: np.ndarray
    others: np.ndarray

    @property
    def name(self) -> str:
        return "auc"

    def areas(self, scores: np.ndarray) -> np.ndarray:
        return aucs(scores, self)

    def interval(self, score: np.ndarray) -> tuple[float, float, float]:
        return auc_interval(score, self)


Ranking = TwoClasses | Lifetimes | None
