"""A table of pairs with all that templates/explorer.js needs to sort, download and plot it."""

import base64
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._drawing import (
    BAND,
    MANY_TIED,
    TIED_SHARE,
    adjustment,
    colouring_of,
    gene_values,
)
from .._input import gene_batches
from .._messages import InputError
from .._results import display_names
from .._system import csv_text
from ._page import Subject

MOST_ROWS = 1000
# The page carries at most this many values, for which samples are thinned, but not under the least.
_MOST_VALUES, _FEWEST_SAMPLES, _MOST_SAMPLES = 600_000, 300, 3000
_LEVELS, _LARGEST = 65535, 1e300  # of a 16-bit step; and as JSON has no infinity
_CSV_ROW = re.compile(r'(?:"[^"]*"|[^"\r])*\r\n')  # a quoted cell may hold line ends
_FILTERS = ("group", "verdict", "auc", "r_squared", "f1")


@dataclass(frozen=True)
class Explorer:
    table: pd.DataFrame  # as shown
    meanings: dict[str, str]
    file: str
    csv: str  # base64, for the link that works without JavaScript
    data: dict[str, Any]


def explorer(
    subject: Subject,
    whole: pd.DataFrame,
    shown: pd.DataFrame,
    genes: np.ndarray,
    meanings: Mapping[str, str],
    file: str,
) -> Explorer:
    """``whole`` is for the download. ``genes`` names each row's two genes, or is NaN there."""
    shown = shown.dropna(axis=1, how="all")
    header, *lines = _CSV_ROW.findall(csv_text(whole))
    texts = (
        whole.filter(regex="^(gene|symbol|match)_"),
        shown.select_dtypes(exclude=["number", "bool"]),
    )
    names = pd.concat(texts, axis=1)
    groups = list(dict.fromkeys(whole["group"])) if "group" in whole else []
    places, wanted = pd.factorize(genes.ravel())
    try:
        plot_data = _plot_data(subject, wanted, groups) if len(wanted) else {}
    except InputError:  # the data have changed, as the page says
        plot_data, places = {}, np.full(genes.size, -1)
    rows = [
        {
            "keys": [_sort_key(value) for value in keys],
            "text": " ".join(str(name) for name in text if pd.notna(name)),
            "line": line,
            "genes": pair.tolist() if pair.min() >= 0 else None,
            "labels": groups.index(group) if groups else 0,
        }
        for keys, text, line, pair, group in zip(
            shown.itertuples(index=False),
            names.itertuples(index=False),
            lines,
            places.reshape(-1, 2),
            whole.get("group", lines),
            strict=True,
        )
    ]
    return Explorer(
        shown,
        {name: meanings[name] for name in shown if name in meanings},
        file,
        base64.b64encode((header + "".join(lines)).encode()).decode(),
        {"rows": rows, "header": header, "filters": _FILTERS, **plot_data},
    )


def _sort_key(value: Any) -> float | str | None:
    if pd.isna(value):
        return None
    return value if isinstance(value, str) else float(np.clip(value, -_LARGEST, _LARGEST))


def _plot_data(subject: Subject, genes: np.ndarray, groups: list[str]) -> dict[str, Any]:
    """``groups`` are those of a result of ``tl.markers``, whose gates are not adjusted."""
    adata, key = subject.adata, subject.key
    values = gene_values(adata, key, genes[:1], False)
    params, response = values.params, values.samples.values
    most = int(np.clip(_MOST_VALUES // len(genes), _FEWEST_SAMPLES, _MOST_SAMPLES))
    kept = _thinned(values.samples.response.strata(response), most)
    read = (gene_values(adata, key, batch, False) for batch in gene_batches(genes, len(response)))
    matrix = np.hstack([(part.raw if groups else part.adjusted)[kept] for part in read])
    names = display_names(adata, key, params, subject.gene_symbols, genes)
    low, high = matrix.min(axis=0), matrix.max(axis=0)
    steps = np.rint((matrix - low) / np.where(high > low, high - low, 1) * _LEVELS).astype("<u2")
    labels = [
        values.colouring_of_group(name).for_script(values.inside(name)[kept]) for name in groups
    ]
    labels = labels or [colouring_of(adata, values.samples.response).for_script(response[kept])]
    hint = "Choose a row to plot it. Point at a sample for its name and values."
    if len(kept) < len(response):
        hint += f" Shown: {len(kept):,} of {len(response):,} samples, with small classes whole."
    return {
        "genes": [
            {"name": name, "low": a, "high": b, "steps": base64.b64encode(row.tobytes()).decode()}
            for name, a, b, row in zip(names, low, high, steps.T, strict=True)
        ],
        "samples": [
            values.samples.names[k] if subject.sample_names else f"sample {k + 1}" for k in kept
        ],
        "labels": labels,
        "adjustment": "" if groups else adjustment(params),
        "hint": hint,
        "nSteps": _LEVELS,
        "band": {"width": BAND, "manyTied": MANY_TIED, "tiedShare": TIED_SHARE},
    }


def _thinned(classes: np.ndarray, most: int) -> np.ndarray:
    """Up to ``most`` samples. Each class gives up to the same number, evenly spaced."""
    members = [np.flatnonzero(classes == code) for code in np.unique(classes)]
    kept: list[np.ndarray] = []
    for left, samples in zip(range(len(members), 0, -1), sorted(members, key=len), strict=True):
        share = min(max((most - sum(map(len, kept))) // left, 1), len(samples))
        kept.append(samples[np.linspace(0, len(samples) - 1, share).astype(int)])
    return np.sort(np.concatenate(kept))
