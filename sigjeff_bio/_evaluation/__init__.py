"""Choose genes on training samples, and classify other samples with them."""

from ._classification import CLASSIFIERS, Classifiers, Split, require_r
from ._cross_validation import INTERVAL, PROTOCOLS, Plan, cross_validate, make_folds
from ._forecast import (
    TooSmallError,
    expected,
    follow_up_effects,
    forecast_folds,
    measure_fold,
    why_too_small,
)
from ._lda import fit_lda
from ._repeating import Searched
from ._selection import METHODS, Ranker, by_sam_score, select, varies

__all__ = [
    "CLASSIFIERS",
    "INTERVAL",
    "METHODS",
    "PROTOCOLS",
    "Classifiers",
    "Plan",
    "Ranker",
    "Searched",
    "Split",
    "TooSmallError",
    "by_sam_score",
    "cross_validate",
    "expected",
    "fit_lda",
    "follow_up_effects",
    "forecast_folds",
    "make_folds",
    "measure_fold",
    "require_r",
    "select",
    "varies",
    "why_too_small",
]
