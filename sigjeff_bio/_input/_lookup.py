"""From the names that a user gives to the genes of an analysis."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .._messages import InputError, choices, listing
from ._names import as_text, unique_names, var_of
from ._response import label_text
from ._symbols import Symbols, known_symbols


@dataclass(frozen=True)
class GeneLookup:
    """A gene answers to its unique name, its name in ``var`` and its symbol, in that order."""

    unique: pd.Index
    aliases: pd.DataFrame  # name, and the gene's unique name
    has_symbols: bool

    @classmethod
    def of(cls, unique: pd.Index, *others: Any, symbols: Any = np.nan) -> "GeneLookup":
        """Each of ``others``, like ``symbols``, has a further name, or NaN, for every gene."""
        tables = [
            pd.DataFrame({"name": np.asarray(names, dtype=object), "gene": unique}).dropna()
            for names in (unique, *others, symbols)
        ]
        aliases = pd.concat(tables, ignore_index=True)
        aliases["name"] = pd.Index(
            [name if type(name) is str else label_text(name) for name in aliases["name"].tolist()],
            dtype=object,
        )
        return cls(unique, aliases.drop_duplicates(ignore_index=True), not tables[-1].empty)

    @classmethod
    def in_adata(
        cls, adata: AnnData, use_raw: bool, gene_symbols: Symbols, unique: pd.Index | None = None
    ) -> "GeneLookup":
        """``unique`` are the names that a stored result has for the genes, if not today's."""
        names, symbols = var_of(adata, use_raw).index, known_symbols(adata, use_raw, gene_symbols)
        unique = unique_names(names) if unique is None else unique
        return cls.of(unique, as_text(names), symbols=symbols)

    def one(self, name: Any) -> str:
        """The unique name of the one gene that answers to ``name``."""
        text = label_text(name)
        found = (
            [text] if text in self.unique else self.aliases["gene"][self.aliases["name"] == text]
        )
        if not len(found):
            advice = (
                ", by name or by symbol."
                if self.has_symbols
                else ". If it is a symbol, set gene_symbols to the column of var that holds those."
            )
            raise InputError(
                f"There is no gene {text!r}{advice} {choices(text, self.aliases['name'])}"
            )
        if len(found) > 1:
            raise InputError(f"{text!r} stands for several genes. Name one: {listing(found)}.")
        return next(iter(found))
