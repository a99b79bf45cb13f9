"""The errors and warnings about the genes and samples that an analysis gets, or loses."""

from collections.abc import Sequence

import pandas as pd
from anndata import AnnData

from .. import _store
from .._messages import InputError, counted, function, listing, option, spelling, warn
from .._responses import label_codes, near_twins
from . import _options
from ._preparation import (
    EXPRESSED,
)
from ._question import Question

LARGE_LOSS = 0.2  # of the genes or samples; to lose this share changes what a result means


def check_gene_count(n_usable: int, n_chosen: int, n_all: int, mask_name: str | None) -> None:
    if n_usable >= 2:
        return
    message = f"Pairs need at least two usable genes, and there are {n_usable} of {n_all:,}."
    if n_chosen < n_all:
        message += (
            f" The mask {mask_name or EXPRESSED!r} leaves {n_chosen:,}: lower "
            f"{option('min_sd')}{spelling().or_all_genes()}."
        )
    if n_usable < n_chosen:
        message += (
            f" {n_chosen - n_usable:,} are constant or have missing or infinite values: check "
            f"{spelling().the_layer}, or fill missing values with {function('pp.impute')}."
        )
    raise InputError(message)


def refuse_lost_columns(adata: AnnData, question: Question) -> None:
    if not _store.has(adata, "pseudobulk", "pseudobulk"):
        return
    result = _store.load(adata, "pseudobulk", "pseudobulk")
    lost = set(result.tables["varying"]["column"]) - set(adata.obs)
    named = (question.response.groupby, question.block, question.covariates)
    for name in (name for names in named for name in _options.as_list(names)):
        if isinstance(name, str) and name in lost:
            raise InputError(
                f"{name!r} varies among the cells of one sum, so {function('pp.pseudobulk')} "
                f"dropped it. Sum again, with it in {option('by')}."
            )


def report_left_out(*kinds: tuple[str, pd.Index, str]) -> pd.DataFrame:
    rows = []
    for kind, names, reason in kinds:
        if len(names):
            warn(f"Left out {counted(len(names), kind)} ({reason}): {listing(names, most=5)}.")
            rows += [(kind, str(name), reason) for name in names]
    return pd.DataFrame(rows, columns=["kind", "name", "reason"], dtype=object)


def check_losses(left_out: pd.DataFrame, needed: Sequence[str], share_incomplete: float) -> None:
    lost = left_out[(left_out["kind"] == "gene") & left_out["name"].isin(needed)]
    if len(lost):
        _, name, reason = lost.iloc[0]
        raise InputError(f"The gene {name!r} cannot be used ({reason}). Choose another.")
    if share_incomplete >= LARGE_LOSS:
        warn(
            f"{share_incomplete:.0%} of the genes have missing values, and are lost to the "
            f"search. {spelling().run_first('pp.impute')}."
        )


def warn_of_doubts(labels: pd.Series, repeated_genes: pd.Index) -> None:
    if twins := near_twins(label_codes(labels)[1]):
        warn(
            f"These labels of {labels.name!r} differ only by case or spaces, and count as "
            f"different: {listing(twins)}. Respell them if they mean the same."
        )
    if len(repeated_genes):
        warn(
            f"Duplicate gene names: {listing(repeated_genes, most=5)}. Results tell the repeats "
            "apart with -1, -2 and so on, as var_names_make_unique() does."
        )
