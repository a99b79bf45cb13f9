"""Plots.

Each takes ``ax`` and ``show`` as scanpy's do: it draws on ``ax`` or a new figure, and returns the
axes unless it shows them. By default a new figure is shown and a given ``ax`` is not.
"""

from ._comparison import comparison
from ._fdr import fdr
from ._gate import gate
from ._joint_effect import joint_effect
from ._markers import markers
from ._null import null
from ._pair import pair
from ._pairs import pairs
from ._partners import partners
from ._performance import performance
from ._power import power
from ._prescreen import prescreen
from ._rankings import rankings
from ._study import study
from ._survival import survival
from ._validated_pair import validated_pair
from ._validation import validation

__all__ = [
    "comparison",
    "fdr",
    "gate",
    "joint_effect",
    "markers",
    "null",
    "pair",
    "pairs",
    "partners",
    "performance",
    "power",
    "prescreen",
    "rankings",
    "study",
    "survival",
    "validated_pair",
    "validation",
]
