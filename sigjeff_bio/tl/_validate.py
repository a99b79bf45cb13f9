from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .. import _store
from .._input import (
    PAIR,
    Columns,
    Dataset,
    Question,
    Symbols,
    _options,
    adjusted_for,
    prepare,
    select,
)
from .._messages import InputError, counted, function, option, warn
from .._model import Classifier, open_found
from .._responses import response_like
from .._results import validation_verdicts
from .._transfer import (
    Chosen,
    Discovery,
    check_scale,
    choose_pairs,
    count_shared,
    match_genes,
    new_lookup,
    usable_pairs,
    warn_if_unadjusted,
    warn_of_other_matrix,
)
from ..core import ALPHA, draw, validate_pairs

_USUAL_N_PAIRS = 20
_MOST_KEPT = 1000  # of the discovery's samples in each class, for the plots


def validate(
    adata: AnnData,
    groupby: str,
    *,
    found: Any,
    n_pairs: int | None = None,
    pairs: Any = None,
    found_key: str = "sigjeff",
    group: Any = None,
    reference: Any = None,
    layer: str | None = None,
    use_raw: bool = False,
    gene_symbols: Symbols = None,
    standardize: bool = False,
    block: Columns = None,
    covariates: Columns = None,
    unit: str | None = None,
    unequal_variance: bool = False,
    numeric: bool | None = None,
    event: str | None = None,
    key_added: str = "validate",
    copy: bool = False,
) -> AnnData | None:
    """Test in a new cohort whether pairs hold, and whether their partners still add.

    The pairs, their weights and their directions stay as the discovery had them. Nothing is
    searched, so one-sided tests are valid, corrected over the pairs tried; see :doc:`/validation`.

    Parameters
    ----------
    adata
        The new samples, prepared as the discovery's were; :func:`~sigjeff_bio.pp.prepare_like` does
        that.
    groupby
        The column of ``obs`` with their labels, or their trait.
    found
        The AnnData on which :func:`sigjeff` ran, or the path of its h5ad file. Or a plain table of
        pairs, as from a paper, which has no weights and gets two-sided tests.
    n_pairs
        How many pairs to test. By default the top 20 of a result, or all that you list.
    pairs
        Test other pairs of the discovery than its top ones: ``"shortlist"`` for the first 10 of
        :func:`~sigjeff_bio.get.shortlist`, ``"proven"`` for those with a significant partner, or a
        table such as :func:`~sigjeff_bio.get.pairs` returns.
    found_key
        The discovery's ``key_added``.
    group, reference
        The labels that mean the discovery's group and reference, if they are spelled otherwise.
    layer, use_raw
        As in :func:`sigjeff`, for the new samples.
    gene_symbols
        A column of ``var``, in either cohort or both, by which genes are matched where their names
        do not. By default one is found by its name; False matches by names alone.
    standardize
        Give each gene the mean and SD that it had in the discovery, for data from another platform.
        This assumes that both cohorts hold the classes in about the same shares.
    block, covariates, unit
        As in :func:`sigjeff`, for the new samples.
    unequal_variance
        Use standard errors that hold also if one class varies more (HC3).
    numeric
        Take ``groupby`` as a numeric trait. By default, as the discovery did.
    event
        For a survival time, as in :func:`sigjeff`. By default the column has the discovery's name.
    key_added, copy
        As in :func:`sigjeff`.

    Returns
    -------
    AnnData or None
        The copy, if asked for. Sets ``uns[key_added]``, which :func:`~sigjeff_bio.get.validation`
        reads. For the plots, it holds the discovery's values of these genes, without sample names.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> golub = sj.datasets.golub()
    >>> first, second = golub[::2].copy(), golub[1::2].copy()
    >>> sj.tl.sigjeff(first, "leukemia", n_pairs=10)
    >>> sj.tl.validate(second, "leukemia", found=first)
    >>> len(sj.get.validation(second))
    10
    """
    _store.check_target(adata, key_added, "validate", copy)
    standardize = _options.flag("standardize", standardize)
    robust = _options.flag("unequal_variance", unequal_variance)
    matrix = select(adata, layer, _options.flag("use_raw", use_raw))
    if isinstance(found := open_found(found), Classifier):
        raise InputError(
            f"A classifier can only predict. Set {option('found')} to the discovery, or to a table "
            "of pairs."
        )
    chosen = choose_pairs(found, found_key, pairs, n_pairs, _USUAL_N_PAIRS, gene_symbols)
    discovery = chosen.discovery
    _options.warn_if_idle(not discovery, "a table of pairs has no weights", standardize=standardize)
    response = response_like(discovery.params, locals(), adata.obs) if discovery else None
    question = Question.given(locals(), response)
    if discovery:
        warn_of_other_matrix(adata, layer, use_raw, discovery.params)
        warn_if_unadjusted(adata, question, discovery.params)
    lookup = new_lookup(adata, use_raw, gene_symbols, chosen.has_symbol_column)
    genes = match_genes(chosen, lookup, matrix)
    lost = usable_pairs(chosen.pairs, genes, jointly=False)[1]
    data = prepare(adata, question, only=genes["match"].dropna().tolist())
    genes["column"] = data.genes.get_indexer(genes["match"])
    table, params = _test(chosen, genes, data, standardize, robust)

    tables = {
        "pairs": table,
        "left_out": pd.concat([data.left_out, lost]),
        "checksums": data.checksums,
    }
    params = {**data.params, **params, "frozen": bool(discovery), "unequal_variance": robust}
    if discovery:
        params |= {f"found_{name}": discovery.params.get(name) for name in _store.OF_A_DISCOVERY}
        tables["found_values"] = _for_plots(discovery)
        tables["found_genes"] = pd.DataFrame({"gene": discovery.values.columns})
    adata = _store.writable(adata, copy)
    _store.save(adata, key_added, "validate", params, tables, data.var_columns(pd.DataFrame()))
    return adata if copy else None


def _test(
    chosen: Chosen,
    genes: pd.DataFrame,
    data: Dataset,
    standardize: bool,
    robust: bool,
) -> tuple[pd.DataFrame, dict[str, _store.Param]]:
    """A row for every chosen pair, also those that cannot be tested, and facts to record."""
    table = chosen.pairs.rename(columns={"verdict": "verdict_found"})
    for name in ("symbol", "match"):
        for side in (1, 2):
            table[f"{name}_{side}"] = genes[name][table[f"gene_{side}"]].to_numpy()
    places = genes.index.get_indexer(table[PAIR].to_numpy().ravel()).reshape(-1, 2)
    columns = genes["column"].to_numpy()[places]
    tested = (columns >= 0).all(axis=1) & (columns[:, 0] != columns[:, 1])
    if not tested.any():
        raise InputError(
            "No pair has two different genes that vary in the new data and have no missing "
            f"values. Test more pairs, or fill missing values with {function('pp.impute')}."
        )
    values, weights = data.matrix.dense(), None
    params: dict[str, _store.Param] = {"n_pairs": len(table), "n_tested": int(tested.sum())}
    if (discovery := chosen.discovery) and chosen.levels:
        usable = genes[genes["column"] >= 0]
        levels = chosen.levels.of_genes(np.flatnonzero(genes["column"] >= 0))
        scale = check_scale(levels, own := values[:, usable["column"]], standardize)
        weights = np.array([discovery.rule(pair).weights for pair in table[PAIR].to_numpy()])
        table = table.join(_in_the_discovery(discovery, places, weights))
        factors = pd.Series(scale.factors, usable.index).reindex(genes.index).to_numpy()
        table[["weight_1", "weight_2"]], table[["factor_1", "factor_2"]] = weights, factors[places]
        weights = (weights * factors[places])[tested]
        params |= {"standardize": standardize, "other_scale": scale.other_scale}
        params["n_shared_samples"] = count_shared(discovery, usable.index, own, data.samples.names)
    labellings = draw(data.values, data.design, 0, np.random.default_rng(0))
    tests = validate_pairs(
        values, columns[tested], weights, labellings, data.response.ranking(data.values), robust
    )
    table = table.join(tests.astype({"skewed": float}).set_axis(table.index[tested]))
    table["skewed"] = table["skewed"] == 1
    table = table.join(validation_verdicts(table))
    params["reversed"] = bool(discovery) and _warn_if_reversed(tests["pval"])
    return table, params


def _in_the_discovery(discovery: Discovery, pairs: np.ndarray, weights: np.ndarray) -> pd.DataFrame:
    response = discovery.samples.values
    labellings = draw(response, discovery.samples.design, 0, np.random.default_rng(0))
    ranking = discovery.samples.response.ranking(response)
    then = validate_pairs(discovery.values.to_numpy(), pairs, weights, labellings, ranking, False)
    return then[[discovery.samples.response.effect.name, "diff_1", "diff_2"]].add_suffix("_found")


def _warn_if_reversed(pval: pd.Series) -> bool:
    n_reversed = int((1 - pval <= ALPHA / len(pval)).sum())
    if is_reversed := n_reversed > len(pval) / 2:
        warn(
            f"{counted(n_reversed, 'pair')} of the {len(pval):,} separate the new samples clearly, "
            "but the wrong way round. Check that the labels mean what they did in the discovery."
        )
    return is_reversed


def _for_plots(discovery: Discovery) -> pd.DataFrame:
    """The response, then the adjusted values in the order of ``found_genes``, thinned evenly."""
    response, design = discovery.samples.values, discovery.samples.design
    values = discovery.values.to_numpy()
    if adjusted_for(discovery.params):
        values = design.residuals(values)
    parts = discovery.samples.response.classes(response) or [np.arange(len(response))]
    kept = np.concatenate([part[:: -(-len(part) // _MOST_KEPT)] for part in parts])
    table = pd.DataFrame(values[kept]).add_prefix("gene_")
    return table.assign(response=response[kept])
