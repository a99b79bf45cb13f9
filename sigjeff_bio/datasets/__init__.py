"""Example data."""

from ._gbm import gbm_idh1
from ._golub import golub
from ._rnaseq import montgomery, pickrell
from ._simulate import simulate

__all__ = ["gbm_idh1", "golub", "montgomery", "pickrell", "simulate"]
