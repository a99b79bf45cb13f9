"""The ``sigjeff`` command. Commands import the analysis only when they run, so help is quick."""

from ._main import main

__all__ = ["main"]
