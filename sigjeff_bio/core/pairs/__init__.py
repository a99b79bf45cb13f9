"""The statistics of the pairs that were found: effects, the partner test and nominal values."""

from ._auc import aucs
from ._concordance import Lifetimes
from ._effects import describe, effect_sizes, fit_pair, t_p_values, t_statistics
from ._fixed_test import Evidence, FixedTest
from ._intervals import Z, auc_interval, correlation_interval
from ._nominal import false_discovery_rates, nominal_order, p_values, permuted_r2
from ._partner_test import partner_qvalues
from ._rankings import Ranking, TwoClasses
from ._weights import step_up

__all__ = [
    "Evidence",
    "FixedTest",
    "Lifetimes",
    "Ranking",
    "TwoClasses",
    "Z",
    "auc_interval",
    "aucs",
    "correlation_interval",
    "describe",
    "effect_sizes",
    "false_discovery_rates",
    "fit_pair",
    "nominal_order",
    "p_values",
    "partner_qvalues",
    "permuted_r2",
    "step_up",
    "t_p_values",
    "t_statistics",
]
