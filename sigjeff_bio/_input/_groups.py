"""One prepared matrix, seen as each of its groups against the rest."""

from dataclasses import replace
from typing import Any

from anndata import AnnData

from .._messages import InputError
from ._dataset import Dataset
from ._design_checks import check_design
from ._options import as_list
from ._preparation import record_preparation
from ._question import Question
from ._response import REST, Response, check_class_sizes, column, find_label, label_codes


def chosen_groups(adata: AnnData, question: Question, groups: Any) -> dict[str, int]:
    """The labels that ``groups`` names, or all in their usual order, with their numbers."""
    names = label_codes(column(adata.obs, question.groupby, "obs"))[1]
    where, wanted = f"obs[{question.groupby!r}]", names if groups is None else as_list(groups)
    if not (chosen := [names[find_label(name, names, where)] for name in wanted]):
        raise InputError("groups is empty. Leave out groups to test all of them.")
    return {name: sorted(names).index(name) for name in chosen}


def against_rest(
    adata: AnnData, question: Question, shared: Dataset, group: str, number: int
) -> Dataset:
    """``shared`` was prepared with ``each_group``. Runs the checks that depend on the labels."""
    values = (shared.response == number) * 1.0
    samples = replace(shared.samples, values=values)
    check_class_sizes(Response(values, values < 0, group, REST), values, question.groupby)
    check_design(samples, adata.obs, question.groupby)
    params = {
        **shared.params,
        **record_preparation(adata, replace(question, each_group=False), samples),
        "n_group": int(values.sum()),
        "n_reference": int((1 - values).sum()),
    }
    return replace(shared, samples=samples, params=params)
