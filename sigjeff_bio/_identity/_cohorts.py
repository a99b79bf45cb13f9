"""Which gene of a second cohort is which gene of the first."""

import re
from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
import pandas as pd

from ._genes import NAME_IN_FILE, GeneLookup
from ._names import label_text, positions_in

_ROW_NUMBER = re.compile(r"[VX]?\d+")  # of pandas, anndata or R
_UNNAMED = re.compile(r"unnamed_\d+")  # as the reader calls a gene without a name
_FEW = 0.5  # of the names: if fewer than this share are distinct, they name kinds and not genes


class Doubt(Enum):
    """What the names leave open about a match."""

    BY_ROW = auto()  # they only count the rows, and no symbols bear them out
    BY_PLACE = auto()  # a repeated name was matched by its place, and nothing confirms that
    REPEATED = auto()  # the name stands for several genes of the first cohort
    AMBIGUOUS = auto()  # it stands for as many in the second, in an unknown order


class Match(NamedTuple):
    places: list[int]  # several are probes of one gene
    doubt: Doubt | None = None


def match_cohorts(first: GeneLookup, second: GeneLookup, wanted: Iterable[int]) -> list[Match]:
    """For each of the first cohort's genes at ``wanted``, its places in the second.

    A gene is found by its name, and failing that by its symbol. Names are ignored if the symbols
    contradict them, and a suffix that was added to a repeated name is never used.
    """
    numbered = _are_row_numbers(first.written, second.written)
    n_agreeing, names_mislead = _compare_symbols(first, second, numbered)
    names = first.written.to_numpy()
    # Equal lists show one platform, unless most rows only repeat the name above them.
    same_order = first.written.equals(second.written) and np.mean(names[1:] != names[:-1]) > _FEW
    are_kinds = any(len(one.by_name.places) < _FEW * len(one.unique) for one in (first, second))

    def match(place: int) -> Match:
        name, copies = names[place], first.by_name.exactly(names[place])
        use_name = not names_mislead and (same_order or not _UNNAMED.fullmatch(name))
        found, by_name = _places(first, second, place, use_name)
        if by_name and numbered and not n_agreeing:
            return Match(found, Doubt.BY_ROW)
        if len(found) > 1 or (by_name and len(copies) > 1):
            alike = _annotated_alike(first, second, place, found, copies)
            if len(alike) == 1:
                return Match(alike)
        if not by_name or len(copies) == 1:
            return Match(found)
        if same_order:
            has_neighbour = place - 1 in copies or place + 1 in copies
            return Match([place], Doubt.BY_PLACE if has_neighbour else None)
        if are_kinds or len(copies) == len(found):
            return Match([], Doubt.AMBIGUOUS)
        return Match(found, Doubt.REPEATED)

    return [match(place) for place in wanted]


def _places(
    first: GeneLookup, second: GeneLookup, place: int, use_name: bool
) -> tuple[list[int], bool]:
    """The places that answer best, and whether they answer to the gene's name or to its symbol."""
    symbol, asked = first.symbols[place], []
    if use_name:
        asked.append((first.written[place], first.by_name))
        own = str(first.var.index[place])  # SNORD116-1 only looks like a repeat of SNORD116
        if own != asked[0][0] and NAME_IN_FILE not in first.var and second.by_name.exactly(own):
            return second.by_name.exactly(own), False
    if pd.notna(symbol):
        asked.append((label_text(symbol), first.by_symbol))
    kinds = [second.by_name, second.by_symbol][0 if use_name else 1 :]
    for text, rivals in asked:
        exact = next(filter(None, (names.exactly(text) for names in kinds)), None)
        if found := exact or next(
            filter(None, (names.like(text, rivals) for names in kinds)), None
        ):
            return found, rivals is first.by_name
    return [], False


def _are_row_numbers(*cohorts: pd.Index) -> bool:
    """IDs such as Entrez's leave most numbers out. So may rows, but seldom in both cohorts."""
    return all(all(map(_ROW_NUMBER.fullmatch, names)) for names in cohorts) and any(
        max((int(name.lstrip("VX")) for name in names), default=0) * _FEW <= len(names)
        for names in cohorts
    )


def _compare_symbols(first: GeneLookup, second: GeneLookup, numbered: bool) -> tuple[int, bool]:
    """How many genes of one name have one symbol too, and whether the names must be ignored.

    Symbols get renamed, so a few may differ. Names mislead if their symbols have mostly moved to
    other names, or if they are row numbers and any symbol differs.
    """
    if pd.isna(first.symbols).all():
        return 0, False
    places = positions_in(second.written, first.written)
    ours, theirs = first.symbols, np.append(second.symbols, np.nan)[places]
    known = pd.notna(ours) & pd.notna(theirs) & ~first.written.duplicated(keep=False)
    differing = [label_text(a) for a, b in zip(ours[known], theirs[known], strict=True) if a != b]
    n_moved = sum(bool(second.by_symbol.exactly(symbol)) for symbol in differing)
    n_agreeing = int(known.sum()) - len(differing)
    return n_agreeing, bool(differing) if numbered else n_moved > n_agreeing


def _annotated_alike(
    first: GeneLookup, second: GeneLookup, place: int, found: list[int], copies: list[int]
) -> list[int]:
    """Of ``found``, those with the gene's own value in a column that tells it from its copies."""
    shared = first.var.select_dtypes(exclude=["number", "bool"]).columns.intersection(
        second.var.columns
    )
    columns = [(first.var[name].to_numpy(), second.var[name].to_numpy()) for name in shared]
    for ours, theirs in [(first.symbols, second.symbols), *columns]:
        own = str(ours[place])
        is_telling = pd.notna(ours[place]) and [*map(str, ours[copies])].count(own) == 1
        if is_telling and len(alike := [k for k in found if str(theirs[k]) == own]) == 1:
            return alike
    return []
