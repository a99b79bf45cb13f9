"""A classifier that can be shared: how it is fitted, stored, and applied to new samples."""

from ._classifier import Classifier
from ._file import open_found, read_model, to_json
from ._fitting import Recipe, plain_rule
from ._new_values import NewValues, matched_values, model_values, warn_of_lost_adjustment
from ._ranks import Anchors
from ._recalibration import recalibrated
from ._scoring import score
from ._words import describe

__all__ = [
    "Anchors",
    "Classifier",
    "NewValues",
    "Recipe",
    "describe",
    "matched_values",
    "model_values",
    "open_found",
    "plain_rule",
    "read_model",
    "recalibrated",
    "score",
    "to_json",
    "warn_of_lost_adjustment",
]
