"""A whole analysis, from values as they were read to sentences and tables.

The command and the R client only translate arguments in and results out.
"""

from ._atlas import CellType, each_cell_type, sum_cells
from ._compiling import compile_kernels
from ._options import LABEL_OPTIONS, arguments_of, for_tool, known_options
from ._outcome import Outcome
from ._pipeline import Pipeline, add_forecast

__all__ = [
    "LABEL_OPTIONS",
    "CellType",
    "Outcome",
    "Pipeline",
    "add_forecast",
    "arguments_of",
    "compile_kernels",
    "each_cell_type",
    "for_tool",
    "known_options",
    "sum_cells",
]
