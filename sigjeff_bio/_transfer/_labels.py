"""Ask of a new cohort what was asked of the discovery."""

from dataclasses import replace
from typing import Any

from anndata import AnnData

from .._input import REST, Question, column, label_codes, label_text, recorded_columns
from .._messages import InputError, listing, warn


def corresponding_question(adata: AnnData, question: Question, found: dict[str, Any]) -> Question:
    """Fill in the group and the reference from the discovery's parameters, ``found``."""
    _warn_if_unadjusted(adata, question, found)
    if question.numeric != found["numeric"]:
        kind = "a numeric trait" if found["numeric"] else "two classes"
        raise InputError(f"The pairs were found for {kind}. Leave out numeric.")
    if question.numeric:
        return question
    labels = label_codes(column(adata.obs, question.groupby, "obs"))[1]
    theirs = {"group": found["group"], "reference": found["reference"]}
    given = {role: getattr(question, role) for role in theirs}
    ours = {role: theirs[role] if name is None else name for role, name in given.items()}
    absent = [r for r in theirs if given[r] is None and theirs[r] not in (*labels, REST)]
    if absent and len(labels) == 2 and any(name is not None for name in given.values()):
        ours[absent[0]] = None  # the one label that is left
    elif absent:
        raise InputError(
            f"The labels do not correspond. The pairs were found for {theirs['group']!r} against "
            f"{theirs['reference']!r}, and obs[{question.groupby!r}] has {listing(labels)}. Set "
            f"group to the label that means {theirs['group']!r}, and set reference to the one that "
            f"means {theirs['reference']!r}."
        )
    for role, other in (("group", "reference"), ("reference", "group")):
        if given[role] is not None and label_text(given[role]) == theirs[other]:
            warn(
                f"{theirs[other]!r} is the {role} here, and was the {other} in the discovery. That "
                "is right only if the two cohorts use this label for opposite classes. Otherwise "
                f"leave out {role}."
            )
            if given[other] is None and len(labels) == 2:
                ours[other] = None
            break
    return replace(question, **ours)


def _warn_if_unadjusted(adata: AnnData, question: Question, found: dict[str, Any]) -> None:
    if question.block is not None or question.covariates is not None:
        return
    for option in ("block", "covariates"):
        if shared := [name for name in recorded_columns(found, option) if name in adata.obs]:
            warn(
                f"The discovery was adjusted for {listing(shared)}, which the new data have too, "
                f"and this run is not. Set {option} likewise, or to [] if they play no part here."
            )
