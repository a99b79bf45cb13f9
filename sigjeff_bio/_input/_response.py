"""From a column of ``obs`` to a response: two classes, or a trait."""

from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from .._messages import InputError, choices, counted, listing

REST = "rest"
SMALLEST_CLASS = 2


@dataclass(frozen=True)
class Response:
    """One value a sample: 1 for the group, 0 for the reference, or the trait. NaN if left out."""

    values: np.ndarray
    unlabelled: np.ndarray
    group: str | None = None
    reference: str | None = None


def classes_of(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The samples of the group, and those of the reference."""
    return np.flatnonzero(values == 1), np.flatnonzero(values == 0)


def column(table: pd.DataFrame, name: Any, where: str) -> pd.Series:
    """One column of ``obs`` or ``var``."""
    if not isinstance(name, str):
        raise InputError(
            f"Name a column of {where} instead of passing {type(name).__name__}. "
            f"{choices('', table.columns)}"
        )
    if name not in table.columns:
        raise InputError(f"{where} has no column {name!r}. {choices(name, table.columns)}")
    if isinstance(table[name], pd.DataFrame):
        raise InputError(f"{where} has more than one column {name!r}. Rename all but one.")
    return table[name]


def label_text(value: Any) -> str:
    """How a label is shown and matched. Missing values turn integers into floats, so 1.0 is 1."""
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value))
    return str(value)


def label_codes(labels: pd.Series) -> tuple[np.ndarray, list[str]]:
    """Each sample's index into the labels in use, or -1; in category order, or else sorted."""
    try:
        codes, levels = pd.factorize(labels, sort=True)
    except TypeError:  # values that cannot be ordered, or hashed
        codes, levels = pd.factorize(labels.map(label_text, na_action="ignore"), sort=True)
    texts = [label_text(level) for level in levels]
    names = [text for text in dict.fromkeys(texts) if text.strip()]
    lookup = {name: code for code, name in enumerate(names)}
    return np.array([*(lookup.get(text, -1) for text in texts), -1])[codes], names


def _at_least_two(labels: pd.Series) -> tuple[np.ndarray, list[str]]:
    codes, names = label_codes(labels)
    if len(names) < 2:
        raise InputError(
            f"obs[{labels.name!r}] needs two labels, but has {listing(names)}. "
            "Choose another column."
        )
    return codes, names


def all_classes(labels: pd.Series, *_: Any) -> Response:
    """Each label's place in sorted order, which reordering the categories does not change."""
    codes, names = _at_least_two(labels)
    if len(names) > max(len(labels) / SMALLEST_CLASS, 2):
        raise InputError(
            f"obs[{labels.name!r}] has {len(names):,} labels for {len(labels):,} samples, so it "
            "holds no groups. Choose the column of clusters or cell types."
        )
    places = np.argsort(np.argsort(np.array(names, dtype=object)))
    return Response(np.append(places, np.nan)[codes], codes < 0)


def two_classes(labels: pd.Series, group: Any, reference: Any) -> Response:
    """Settle which label is compared with which."""
    (codes, names), where = _at_least_two(labels), f"obs[{labels.name!r}]"
    against_rest = isinstance(reference, str) and reference == REST
    if against_rest and REST in names:
        if len(names) > 2:
            raise InputError(
                f"reference='rest' is ambiguous, as {where} has a label 'rest'. Rename that label."
            )
        against_rest = False
    chosen = None if group is None else find_label(group, names, where)
    other = None if reference is None or against_rest else find_label(reference, names, where)
    if len(names) > 2 and (chosen is None or (other is None and not against_rest)):
        raise InputError(_too_many_labels(labels, names, where))
    if chosen is None:
        chosen = 1 if other is None else 1 - other
    if other is None and not against_rest:
        other = 1 - chosen
    if chosen == other:
        raise InputError(f"group and reference are both {names[chosen]!r}. {choices('', names)}")
    used = codes >= 0 if against_rest else np.isin(codes, [chosen, other or 0])
    values = np.where(used, codes == chosen, np.nan)
    return Response(values, codes < 0, names[chosen], REST if other is None else names[other])


def find_label(wanted: Any, names: list[str], where: str) -> int:
    spellings = [label_text(wanted)]
    if isinstance(wanted, str) and wanted.endswith(".0"):
        spellings.append(wanted[:-2])
    if isinstance(wanted, Real | np.bool_) and wanted in (0, 1):
        spellings += [str(bool(wanted)), str(int(bool(wanted)))]
    for spelling in spellings:
        if spelling in names:
            return names.index(spelling)
    raise InputError(f"No sample has the label {wanted!r} in {where}. {choices(wanted, names)}")


def _too_many_labels(labels: pd.Series, names: list[str], where: str) -> str:
    message = (
        f"{where} has {len(names):,} labels: {listing(names, most=12)}. Set group, and set "
        "reference to another label or to 'rest'."
    )
    if twins := near_twins(names):
        message += f" {listing(twins)} differ only by case or spaces; respell them if they agree."
    if pd.api.types.is_numeric_dtype(labels):
        message += " For a numeric trait, set numeric=True."
    return message


def near_twins(names: list[str]) -> list[str]:
    """Labels that differ from another only by case or spaces."""
    folded = pd.Index(["".join(name.split()).casefold() for name in names])
    return [name for name, twin in zip(names, folded.duplicated(keep=False), strict=True) if twin]


def trait(labels: pd.Series, group: Any, reference: Any) -> Response:
    """Take a column as numbers."""
    if group is not None or reference is not None:
        raise InputError("A numeric trait has no classes. Leave out group and reference.")
    codes, names = label_codes(labels)
    numbers = pd.to_numeric(pd.Series(names, dtype=object), errors="coerce").to_numpy(float)
    if not np.isfinite(numbers).all():
        raise InputError(
            f"obs[{labels.name!r}] is not a numeric trait: it holds "
            f"{listing(np.array(names)[~np.isfinite(numbers)])}. Set those to missing, or leave "
            "out numeric to compare two classes."
        )
    if pd.api.types.is_numeric_dtype(labels):
        return Response(labels.to_numpy(dtype=float, na_value=np.nan, copy=True), codes < 0)
    return Response(np.append([float(name) for name in names], np.nan)[codes], codes < 0)


def check_class_sizes(response: Response, values: np.ndarray, groupby: str) -> None:
    """``values`` are those of the samples that remain."""
    for code, name in ((1, response.group), (0, response.reference)):
        size = int(np.count_nonzero(values == code))
        if size < SMALLEST_CLASS:
            raise InputError(
                f"The class {name!r} of obs[{groupby!r}] has {counted(size, 'sample')}, and each "
                f"needs at least {SMALLEST_CLASS}. Choose another class, or merge it with one."
            )
