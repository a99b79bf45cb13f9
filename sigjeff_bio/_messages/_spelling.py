"""A message names an option or a function through the spelling of the front end that is in use.

So build a message when it is needed, and never at import.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class Spelling:
    """Python's. The command and the R client each override what their users type otherwise."""

    a_layer, the_layer, var, var_lacks = "a layer", "the layer", "var", "var has no column"
    unprepared = ""  # how to ask that values stay as they are, where that takes asking

    def tell(self, text: str) -> None:
        """Say how the input was taken, where no summary is printed that would."""
        print(text, file=sys.stderr)

    def option(self, name: str, value: object = ...) -> str:
        return name if value is ... else f"{name}={value!r}"

    def function(self, name: str) -> str:
        """``name`` is as in ``pp.impute``."""
        return f"sj.{name}"

    def run_first(self, step: str) -> str:
        """The advice to prepare the values by ``step``."""
        return f"Run {self.function(step)} first"

    def log_without_zeros(self) -> str:
        return f"Take the log with {self.option('zeros', 'missing')}"

    def or_all_genes(self) -> str:
        """The end of a sentence, where the front end can ignore a mask."""
        return ", or set mask_var=None"

    def sharing(self, in_search: bool) -> str:
        """How to hold a search, or else a classifier, to the genes of a second cohort."""
        if in_search:
            return "run sj.pp.shared_genes(adata, new) before the search"
        return "make the classifier with genes=new.var_names"

    def pseudobulk(self, unit: str) -> str:
        return f"sj.pp.pseudobulk(adata, {unit!r})"

    def sample_column(self, name: object) -> str:
        return f"obs[{name!r}]"


_current: ContextVar[Spelling | None] = ContextVar("spelling", default=None)


def spelling() -> Spelling:
    return _current.get() or Spelling()


@contextmanager
def spelled_as(front_end: Spelling) -> Iterator[None]:
    token = _current.set(front_end)
    try:
        yield
    finally:
        _current.reset(token)


def option(name: str, value: object = ...) -> str:
    """An option, or its setting to ``value``."""
    return spelling().option(name, value)


def function(name: str) -> str:
    return spelling().function(name)
