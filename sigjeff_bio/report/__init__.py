"""One HTML file to hand to a colleague."""

from ._atlas import atlas
from ._write import write

__all__ = ["atlas", "write"]
