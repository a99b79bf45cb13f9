"""The genes of one cohort, and the names to which each of them answers."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from .._messages import InputError, choices, listing, option, spelling
from ._names import are_texts, as_text, label_text, unique_names
from ._samples import r_spelling

NAME_IN_FILE = "name_in_file"  # the column of var in which the reader keeps names that repeat
_NUMBERED = re.compile(r"(.+)([-.])([1-9]\d*)")  # as anndata and R tell repeats apart
_VERSIONED = re.compile(r"(ENS[A-Z]*\d{11})[.-]\d+")  # Ensembl's IDs, with their release's suffix
_JOINED = re.compile(
    r"(.+?)(?:\|(.+)| \((.+)\)|[_:](ENS[A-Z]*\d{11}.*))|(ENS[A-Z]*\d{11}[.\d]*)[_:](.+)"
)
_SEPARATOR = re.compile(r"[-._ /:|]")  # R, Seurat and portals each put one for another


def _bare(name: str) -> list[str]:
    return [found[1] if (found := _VERSIONED.fullmatch(name)) else name]


def _respelled(name: str) -> list[str]:
    """The same for ZZ_B, ZZ-B and ZZ.B; and for 7A5 and X7A5, as R writes it."""
    return [_SEPARATOR.sub(".", name), _SEPARATOR.sub(".", r_spelling(name))]


def _folded(name: str) -> list[str]:
    return [spelling.casefold() for spelling in _respelled(name)]


def _parts(name: str) -> list[str]:
    """TP53 and 7157, of a portal's TP53|7157 or TP53 (7157)."""
    parts = filter(None, found.groups()) if (found := _JOINED.fullmatch(name)) else [name]
    return [bare for part in parts for bare in _bare(part)]


# From strict to loose. Two names match if they share a form, which must be one name's own.
_FORMS: tuple[Callable[[str], list[str]], ...] = (_bare, _respelled, _folded, _parts)


class Names:
    """Where a name is among ``names``, which may repeat, or be NaN."""

    def __init__(self, names: Any) -> None:
        places = np.flatnonzero(pd.notna(values := np.asarray(names, dtype=object)))
        texts = (
            values[places].tolist()
            if are_texts(values[places])
            else [*map(label_text, values[places])]
        )
        self.places = dict(zip(texts, places.tolist(), strict=True))  # of a repeated name, the last
        self._repeats: dict[str, list[int]] = defaultdict(list)
        if len(self.places) < len(texts):
            for k in np.flatnonzero(pd.Index(texts, dtype=object).duplicated(keep=False)):
                self._repeats[texts[k]].append(int(places[k]))
        self._by_form: dict[Callable[[str], list[str]], dict[str, set[str]]] = {}

    def exactly(self, name: str) -> list[int]:
        return self._repeats.get(name, [self.places[name]]) if name in self.places else []

    def like(self, name: str, rivals: "Names | None" = None) -> list[int]:
        """The places of the one name that is ``name`` in another spelling.

        There are none if it could as well be another of ``rivals``, the names beside ``name``.
        """
        for forms in _FORMS:
            if alike := self._alike(name, forms):
                (first, *more) = alike
                is_contested = rivals is not None and rivals._alike(first, forms) - {name}
                return [] if more or is_contested else self.exactly(first)
        return []

    def _alike(self, name: str, forms: Callable[[str], list[str]]) -> set[str]:
        if forms not in self._by_form:
            self._by_form[forms] = defaultdict(set)
            for known in self.places:
                for form in forms(known):
                    self._by_form[forms][form].add(known)
        own = forms(name)
        near = set[str]().union(*(self._by_form[forms].get(form, ()) for form in own))
        # R spells CD4+ and CD4* alike, and they are not the same.
        return {other for other in near if own[0] in forms(other) or forms(other)[0] in own}


@dataclass(frozen=True)
class GeneLookup:
    """A gene answers to its unique name, its name in ``var``, its symbol, or a respelling."""

    unique: pd.Index
    var: pd.DataFrame
    symbols: np.ndarray  # NaN where there is none

    @classmethod
    def of(cls, names: Any, symbols: Any = None) -> "GeneLookup":
        """Genes that have only names, and perhaps symbols."""
        var = pd.DataFrame(index=as_text(names))
        symbols = np.full(len(var), np.nan) if symbols is None else symbols
        return cls(unique_names(var.index), var, np.asarray(symbols, dtype=object))

    @cached_property
    def written(self) -> pd.Index:
        """The names without the suffixes that a program added to tell repeats apart."""
        names = as_text(self.var.index)
        if NAME_IN_FILE in self.var:  # unless the genes have been renamed since
            pairs = zip(names, as_text(self.var[NAME_IN_FILE]), strict=True)
            return as_text([old if new.rpartition("-")[0] == old else new for new, old in pairs])
        present = set(texts := names.tolist())

        def without_suffix(name: str) -> str:
            if not (found := _NUMBERED.fullmatch(name)) or found[1] not in present:
                return name
            follows_on = found[3] == "1" or f"{found[1]}{found[2]}{int(found[3]) - 1}" in present
            return found[1] if follows_on else name

        return as_text([without_suffix(n) if "-" in n or "." in n else n for n in texts])

    @cached_property
    def by_name(self) -> Names:
        return Names(self.written)

    @cached_property
    def by_symbol(self) -> Names:
        return Names(self.symbols)

    @cached_property
    def _by_own_name(self) -> tuple[Names, Names]:
        return Names(self.unique), Names(as_text(self.var.index))

    def find(self, name: str) -> list[int]:
        """The places of all the genes that a user may mean by ``name``."""
        kinds = (*self._by_own_name, self.by_symbol)
        exact = sorted({place for names in kinds for place in names.exactly(name)})
        return exact or self.by_name.like(name) or self.by_symbol.like(name)

    def one(self, name: Any) -> str:
        """The unique name of the one gene that answers to ``name``."""
        text = label_text(name)
        found = [text] if text in self.unique else list(self.unique[self.find(text)])
        if not found:
            advice = (
                ", by name or by symbol."
                if self.by_symbol.places
                else f". If it is a symbol, set {option('gene_symbols')} to the column of "
                f"{spelling().var} that holds those."
            )
            known = dict.fromkeys([*self.unique, *self.by_symbol.places])
            raise InputError(f"There is no gene {text!r}{advice} {choices(text, known)}")
        if len(found) > 1:
            raise InputError(f"{text!r} stands for several genes. Name one: {listing(found)}.")
        return found[0]
