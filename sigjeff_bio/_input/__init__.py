"""The one validation step between an AnnData and any tool, and the checks of shared options."""

from . import _options
from ._candidates import PAIR, candidate_pairs, pair_table
from ._changes import Tap, source_of, what_changed
from ._dataset import MUCH, Dataset, prepare
from ._design_checks import flat
from ._groups import against_rest, chosen_groups
from ._lookup import GeneLookup
from ._matrix import Matrix, select
from ._names import PRESCREENED, as_text, positions_in, result_names, unique_names, var_of
from ._options import Seed
from ._preparation import DEPTH, EXPRESSED, IMPUTED, strong_link
from ._prescreen import matrix_name, prescreen_change, sd_column
from ._question import Columns, Mask, Question, column_record, recorded_columns
from ._response import REST, classes_of, column, label_codes, label_text, near_twins
from ._samples import Samples
from ._scale import LARGEST_LOG
from ._symbols import Symbols, find_symbols, known_symbols, symbol_column

__all__ = [
    "DEPTH",
    "EXPRESSED",
    "IMPUTED",
    "LARGEST_LOG",
    "MUCH",
    "PAIR",
    "PRESCREENED",
    "REST",
    "Columns",
    "Dataset",
    "GeneLookup",
    "Mask",
    "Matrix",
    "Question",
    "Samples",
    "Seed",
    "Symbols",
    "Tap",
    "_options",
    "against_rest",
    "as_text",
    "candidate_pairs",
    "chosen_groups",
    "classes_of",
    "column",
    "column_record",
    "find_symbols",
    "flat",
    "known_symbols",
    "label_codes",
    "label_text",
    "matrix_name",
    "near_twins",
    "pair_table",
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
