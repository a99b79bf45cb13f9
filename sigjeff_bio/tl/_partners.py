from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .. import _store
from .._input import (
    Columns,
    Dataset,
    Mask,
    Question,
    SearchOptions,
    Seed,
    _options,
    column_record,
    gene_lookup,
    prepare,
)
from .._messages import InputError, counted, listing, option
from .._system import require_memory
from ..core import ALPHA, Design, draw, find_partners, partner_bytes
from ._null import null_params, warn_if_underpowered


def partners(
    adata: AnnData,
    groupby: str,
    genes: str | Sequence[str],
    *,
    group: Any = None,
    reference: Any = None,
    layer: str | None = None,
    use_raw: bool = False,
    mask_var: Mask = ...,
    gene_symbols: str | None = None,
    n_perms: int = 1000,
    block: Columns = None,
    covariates: Columns = None,
    unit: str | None = None,
    unequal_variance: bool = False,
    numeric: bool = False,
    event: str | None = None,
    rng: Seed = 0,
    n_jobs: int | None = None,
    progress: bool = True,
    key_added: str = "partners",
    copy: bool = False,
) -> AnnData | None:
    """Rank all other genes by what they add to a gene of your choice, with error rates.

    The null hypothesis is that a candidate adds nothing to the chosen genes. The rates allow for
    trying every candidate, but not for trying one chosen gene after another.

    Parameters
    ----------
    adata, groupby, group, reference, layer, use_raw
        As in :func:`sigjeff`.
    genes
        A gene; or two, to find the best third; or more.
    mask_var
        Selects the candidates, as in :func:`sigjeff`. The chosen genes need not be among them.
    gene_symbols
        A column of ``var`` in which ``genes`` are looked up too. By default one is found by its
        name.
    n_perms, block, covariates, unit, unequal_variance, numeric, event
        As in :func:`sigjeff`.
    rng, n_jobs, progress, key_added, copy
        As in :func:`sigjeff`.

    Returns
    -------
    AnnData or None
        The copy, if asked for. Sets ``uns[key_added]``, which :func:`~sigjeff_bio.get.partners`
        and :func:`~sigjeff_bio.pl.partners` read. If gene names repeat,
        ``var["<key_added>_id"]`` holds the unique names that the result uses.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.datasets.golub()
    >>> sj.tl.partners(adata, "leukemia", "M27891_at")
    >>> sj.get.partners(adata, n=1)["gene"].tolist()
    ['L05148_at']
    """
    _store.check_target(adata, key_added, "partners", copy)
    search, question = SearchOptions.given(locals()), Question.given(locals())
    generator, runner = _options.generator(rng), _options.runner(n_jobs, progress)
    n_perms = search.n_perms
    lookup = gene_lookup(adata, use_raw is True and adata.raw is not None, gene_symbols)
    chosen = list(dict.fromkeys(lookup.one(name) for name in _options.as_list(genes)))
    if not chosen:
        raise InputError("genes is empty. Name the gene whose partners you want.")
    data = prepare(adata, question, needed=chosen)
    design = _with_chosen(data, chosen)
    data = _candidates(data, design, chosen)
    require_memory(
        partner_bytes(data.matrix, n_perms),
        f"Testing {len(data.genes):,} genes with {n_perms:,} permutations",
        f"Lower {option('n_perms')}, or prescreen the genes.",
    )
    plain = draw(data.values, data.design, 0, generator)
    labellings = draw(data.values, design, n_perms, generator, search.unequal_variance)
    warn_if_underpowered(labellings, n_perms, data.params)

    found = find_partners(data.matrix, data.centring, labellings, plain, data.classes, runner)
    statistic, columns = partial(data.response.scores, labellings=plain), dict(found.columns)
    table = pd.DataFrame(
        {
            "rank": np.arange(1, len(data.genes) + 1),
            "gene": data.genes[columns.pop("gene")],
            **statistic(columns.pop("r_squared")),
            **columns,
        }
    )
    if n_perms:
        table["hidden"] = (table["qval"] <= ALPHA) & (table["pval"] > ALPHA)
    (alone,) = statistic(np.array(found.given_r2)).values()
    params = {
        **data.params,
        **column_record("chosen", chosen),
        **null_params(labellings, n_perms, found.spread),
        "n_candidates": len(data.genes),
        "statistic_alone": float(alone),
        "auc_alone": found.given_auc,
        "rng": _options.recorded_seed(rng),
        "df": plain.df,
    }
    tables = {
        "partners": table,
        "best_null": pd.DataFrame(statistic(found.best_r2)),
        "left_out": data.left_out,
        "checksums": data.checksums,
    }
    adata = _store.writable(adata, copy)
    _store.save(adata, key_added, "partners", params, tables, data.var_columns(pd.DataFrame()))
    return adata if copy else None


def _with_chosen(data: Dataset, chosen: list[str]) -> Design:
    """The design with the chosen genes as further covariates."""
    design = data.design
    for name in chosen:
        values = data.matrix.of_genes(data.genes.get_indexer([name])).dense()
        design, before = design.with_covariates(values), design
        if design.df == before.df:
            raise InputError(f"{name!r} is collinear with the other chosen genes. Take it out.")
    if design.df < 2:
        raise InputError(
            f"{counted(len(chosen), 'chosen gene')} leave nothing to test a partner with in "
            f"{len(data.values):,} samples. Choose fewer."
        )
    if design.explains(data.values):
        raise InputError(
            f"The label follows from {listing(chosen)} without any error, so no partner can add "
            "to that. Choose another gene."
        )
    return design


def _candidates(data: Dataset, design: Design, chosen: list[str]) -> Dataset:
    """The genes that vary apart from the chosen ones, adjusted for those."""
    centring = data.centring.with_covariates(data.matrix, design.basis)
    others = ~data.genes.isin(chosen)
    if not (centring.usable & others).any():
        raise InputError(
            f"No gene varies apart from {listing(chosen)}. Check {option('mask_var')}."
        )
    repeats = pd.DataFrame({"kind": "gene", "name": data.genes[others & ~centring.usable]})
    left_out = pd.concat([data.left_out, repeats.assign(reason="collinear with the chosen genes")])
    return replace(data, centring=centring, left_out=left_out).of_genes(centring.usable & others)
