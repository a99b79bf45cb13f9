"""The one validation step between an AnnData and any tool, and the checks of shared options."""

from . import _options
from ._dataset import Dataset, flat, prepare
from ._matrix import Matrix, select
from ._names import PRESCREENED, Mask, positions_in, result_names, unique_names, var_of
from ._options import Seed
from ._question import Question
from ._response import block_codes, column, label_text, near_twins, trait, two_classes

__all__ = [
    "PRESCREENED",
    "Dataset",
    "Mask",
    "Matrix",
    "Question",
    "Seed",
    "_options",
    "block_codes",
    "column",
    "flat",
    "label_text",
    "near_twins",
    "positions_in",
    "prepare",
    "result_names",
    "select",
    "trait",
    "two_classes",
    "unique_names",
    "var_of",
]
