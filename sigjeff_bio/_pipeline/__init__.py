"""A whole analysis, from values as they were read to sentences and tables.

The command and the R client only translate arguments in and results out.
"""

from ._options import arguments_of, for_tool, known_options
from ._outcome import Outcome
from ._pipeline import Pipeline, add_forecast

__all__ = ["Outcome", "Pipeline", "add_forecast", "arguments_of", "for_tool", "known_options"]
