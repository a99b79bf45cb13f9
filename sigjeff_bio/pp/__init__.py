"""Preprocessing."""

from ._prescreen import prescreen

__all__ = ["prescreen"]
