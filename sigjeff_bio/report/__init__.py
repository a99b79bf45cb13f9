"""One HTML file to hand to a colleague."""

from ._write import write

__all__ = ["write"]
