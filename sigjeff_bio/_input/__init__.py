"""The one validation step between an AnnData and any tool."""

from ._dataset import Dataset, prepare
from ._matrix import Matrix, select

__all__ = ["Dataset", "Matrix", "prepare", "select"]
