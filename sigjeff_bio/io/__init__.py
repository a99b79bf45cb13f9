"""Reading files, and exchange with Bioconductor."""

from ._bioconductor import from_bioconductor, to_bioconductor, write_rds
from ._read import read

__all__ = ["from_bioconductor", "read", "to_bioconductor", "write_rds"]
