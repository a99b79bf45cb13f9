"""The one validation step between an AnnData and any tool, and the checks of shared options."""

from . import _options
from ._candidates import candidate_pairs
from ._changes import source_of, what_changed
from ._dataset import MUCH, Dataset, prepare
from ._design_checks import flat
from ._lookup import GeneLookup, symbol_column
from ._matrix import Matrix, select
from ._names import PRESCREENED, positions_in, result_names, unique_names, var_of
from ._options import Seed
from ._preparation import DEPTH, EXPRESSED, IMPUTED, strong_link
from ._prescreen import matrix_name, prescreen_change, sd_column
from ._question import Columns, Mask, Question, column_record, recorded_columns
from ._response import column, label_codes, label_text, near_twins
from ._samples import Samples
from ._scale import LARGEST_LOG

__all__ = [
    "DEPTH",
    "EXPRESSED",
    "IMPUTED",
    "LARGEST_LOG",
    "MUCH",
    "PRESCREENED",
    "Columns",
    "Dataset",
    "GeneLookup",
    "Mask",
    "Matrix",
    "Question",
    "Samples",
    "Seed",
    "_options",
    "candidate_pairs",
    "column",
    "column_record",
    "flat",
    "label_codes",
    "label_text",
    "matrix_name",
    "near_twins",
    "positions_in",
    "prepare",
    "prescreen_change",
    "recorded_columns",
    "result_names",
    "sd_column",
    "select",
    "source_of",
    "strong_link",
    "symbol_column",
    "unique_names",
    "var_of",
    "what_changed",
]
