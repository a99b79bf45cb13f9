"""A classifier in sentences."""

from collections.abc import Mapping
from typing import Any

from .._messages import counted
from .._responses import response_of


def describe(params: Mapping[str, Any]) -> list[str]:
    response = response_of(params)
    sentences = [
        f"A classifier of {counted(params['n_pairs'], 'pair')}, with {params['n_spares']:,} to "
        f"spare, from {response.describe(params)}."
    ]
    if "n_folds" not in params:
        sentences.append("The study was too small to cross-validate it, so its error is not known.")
    else:
        effect = f"{response.effect.words} is {params[f'cv_{response.effect.name}']:.2f}"
        if "cv_error" in params:
            rarer = min(params["n_group"], params["n_reference"]) / params["n_samples"]
            effect += (
                f", its error {params['cv_error']:.1%} and its balanced error "
                f"{params['cv_balanced_error']:.1%}. Always naming the larger class errs in "
                f"{rarer:.1%}"
            )
        sentences.append(
            f"In {params['n_folds']}-fold cross-validation, with the pairs chosen again in each "
            f"fold, its {effect}. Another laboratory will give less."
        )
    if "n_known" in params:
        sentences.append(
            f"Its cut-off and slope were refitted on {counted(params['n_known'], 'sample')} of "
            "another platform. It is for that platform alone, where its error is not known."
        )
    if "prevalence" in params:
        sentences.append(
            f"Its probabilities are those of {response.named(params['group'])}, at a "
            f"prevalence of {params['prevalence']:.0%}."
        )
    if params.get("align"):
        sentences.append("It reads only the order of each sample's values.")
    if "covariates" in params and "unit" not in params:
        sentences.append(f"It adjusts new samples for {params['covariates']}.")
    return sentences
