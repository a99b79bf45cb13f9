"""A prediction in sentences."""

from typing import Any

import pandas as pd

from .._messages import counted
from .._responses import response_of
from ._findings import Summary


def prediction_finding(
    params: dict[str, Any], table: pd.DataFrame, performance: pd.DataFrame | None
) -> Summary:
    """The same for a result of ``tl.predict``."""
    text = (
        f"Scored {counted(int(table['score'].count()), 'sample')} from "
        f"{counted(params['n_pairs'], 'pair')}"
    )
    if "label" in table:
        counts = table["label"].value_counts(sort=False)
        text += f": {' and '.join(f'{count:,} {name}' for name, count in counts.items())}"
    sentences = [f"{text}."]
    if "prevalence" in params:
        sentences.append(
            f"The probabilities are those of {response_of(params).named(params['group'])}, at a "
            f"prevalence of {100 * params['prevalence']:.3g}%."
        )
    if n_unusual := params["n_unusual"]:
        sentences.append(
            f"Unlike any sample of the discovery, and not to be relied on: {n_unusual:,}."
        )
    if performance is not None:
        sentences.append(_performance(params, performance.iloc[0]))
    return Summary([], sentences)


def _performance(params: dict[str, Any], figures: pd.Series) -> str:
    name, _, _, words = response_of(params).effect
    text = (
        f"In the {figures['n_samples']:,.0f} with a label, the {words} is {figures[name]:.2f} (95% "
        f"interval: {figures[f'{name}_low']:.2f} to {figures[f'{name}_high']:.2f})"
    )
    if "accuracy" in figures:
        text += (
            f", the accuracy {figures['accuracy']:.1%} and the balanced accuracy "
            f"{figures['balanced_accuracy']:.1%}"
        )
    return f"{text}."
