"""samr, e1071, glmnet and Bioconductor's containers, with NumPy and pandas in and out.

Importing this package does not start R; the first call does. Programs should use
``sigjeff_bio``: of the names here, only the two errors and the warning are public.
"""

from ._errors import RError, RUnavailableError, RWarning

__all__ = ["RError", "RUnavailableError", "RWarning"]
