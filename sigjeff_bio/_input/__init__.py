"""The one validation step between an AnnData and any tool, and the checks of shared options."""

from . import _options
from ._changes import source_of, what_changed
from ._dataset import Dataset, flat, prepare
from ._matrix import Matrix, select
from ._names import PRESCREENED, positions_in, result_names, unique_names, var_of
from ._options import Seed
from ._prescreen import matrix_name, prescreen_change, sd_column
from ._question import Mask, Question
from ._response import Samples, block_codes, column, label_text, near_twins

__all__ = [
    "PRESCREENED",
    "Dataset",
    "Mask",
    "Matrix",
    "Question",
    "Samples",
    "Seed",
    "_options",
    "block_codes",
    "column",
    "flat",
    "label_text",
    "matrix_name",
    "near_twins",
    "positions_in",
    "prepare",
    "prescreen_change",
    "result_names",
    "sd_column",
    "select",
    "source_of",
    "unique_names",
    "var_of",
    "what_changed",
]
