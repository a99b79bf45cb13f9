"""The statistics of the pairs that were found: their effects, and the paper's nominal values."""

from ._effects import describe, t_p_values, t_statistics
from ._nominal import false_discovery_rates, nominal_order, p_values, permuted_r2

__all__ = [
    "describe",
    "false_discovery_rates",
    "nominal_order",
    "p_values",
    "permuted_r2",
    "t_p_values",
    "t_statistics",
]
