"""The one validation step between an AnnData and any tool, and the checks of shared options."""

from . import _options
from ._candidates import PAIR, candidate_pairs, pair_table
from ._changes import WantedValues, source_of, what_changed
from ._covariate import Covariate, combinations, read_categories, read_covariate
from ._data_checks import LARGE_LOSS
from ._dataset import Dataset, prepare
from ._design_checks import flat
from ._groups import against_rest
from ._matrix import Matrix, gene_batches, select
from ._names import PRESCREENED, result_names, var_of
from ._nesting import nesting_remedy
from ._options import Seed
from ._preparation import DEPTH, EXPRESSED, IMPUTED, SHARED, strong_link
from ._prescreen import matrix_name, prescreen_change, sd_column
from ._question import Columns, Mask, Question, adjusted_for, column_record, recorded_columns
from ._samples import Samples
from ._scale import LARGEST_LOG, could_be_counts, refuse_logs_as_counts
from ._search import SearchOptions
from ._symbols import Symbols, find_symbols, gene_lookup, known_symbols, symbol_column

__all__ = [
    "DEPTH",
    "EXPRESSED",
    "IMPUTED",
    "LARGEST_LOG",
    "LARGE_LOSS",
    "PAIR",
    "PRESCREENED",
    "SHARED",
    "Columns",
    "Covariate",
    "Dataset",
    "Mask",
    "Matrix",
    "Question",
    "Samples",
    "SearchOptions",
    "Seed",
    "Symbols",
    "WantedValues",
    "_options",
    "adjusted_for",
    "against_rest",
    "candidate_pairs",
    "column_record",
    "combinations",
    "could_be_counts",
    "find_symbols",
    "flat",
    "gene_batches",
    "gene_lookup",
    "known_symbols",
    "matrix_name",
    "nesting_remedy",
    "pair_table",
    "prepare",
    "prescreen_change",
    "read_categories",
    "read_covariate",
    "recorded_columns",
    "refuse_logs_as_counts",
    "result_names",
    "sd_column",
    "select",
    "source_of",
    "strong_link",
    "symbol_column",
    "var_of",
    "what_changed",
]
