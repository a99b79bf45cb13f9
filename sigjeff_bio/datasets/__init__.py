"""Example data."""

from ._cells import glioblastoma_cells
from ._gbm import gbm_idh1
from ._golub import golub
from ._ovarian import ovarian
from ._rnaseq import montgomery, pickrell
from ._simulate import simulate

__all__ = [
    "gbm_idh1",
    "glioblastoma_cells",
    "golub",
    "montgomery",
    "ovarian",
    "pickrell",
    "simulate",
]
