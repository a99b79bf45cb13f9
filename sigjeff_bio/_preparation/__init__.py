"""How values are prepared: one value that is stored, described, and applied to a second cohort."""

from ._found import found_params
from ._methods import preparation_methods
from ._needs import is_logged
from ._preparation import PREPARATION_OPTIONS, Preparation

__all__ = ["PREPARATION_OPTIONS", "Preparation", "found_params", "is_logged", "preparation_methods"]
