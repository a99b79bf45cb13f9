from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .. import _store
from .._evaluation import (
    Searched,
    TooSmallError,
    expected,
    follow_up_effects,
    forecast_folds,
    measure_fold,
)
from .._input import PAIR, Seed, _options
from .._messages import InputError, function, option
from .._results import (
    N_LISTED,
    SHORTLIST,
    TOP,
    digest_of_search,
    eligible,
    shortlist_ranks,
)
from ..core import draw, measure, progress_bar, stand_ins

_N_NAMED = 20  # of a pair's stand-ins, for the report


def forecast(
    adata: AnnData,
    n_pairs: int = N_LISTED,
    *,
    key: str = "sigjeff",
    unit: str | None = None,
    rng: Seed = 0,
    n_jobs: int | None = None,
    client: Any = None,
    progress: bool = True,
    key_added: str = "forecast",
    copy: bool = False,
) -> AnnData | None:
    """Estimate what new samples will show of the top pairs, and of the shortlist.

    The stored search is repeated, with all its options, while a part of the samples is held out.
    Its pairs are then measured in that part. The result is about pairs that are found this way in
    this study, and not about any one of them; see :doc:`/forecast`. Another laboratory will give
    less.

    Parameters
    ----------
    adata
        Holds the result of :func:`sigjeff`, and the data as they were searched. It takes 20
        samples, and five of each class.
    n_pairs
        The length of each list.
    key
        The search's ``key_added``.
    unit
        The search's own ``unit`` is always kept in one fold. To name it here only checks that.
    rng, n_jobs, client, progress, key_added, copy
        As in :func:`sigjeff`.

    Returns
    -------
    AnnData or None
        The copy, if asked for. Sets ``uns[key_added]``, which :func:`~sigjeff_bio.get.forecast`,
        :func:`~sigjeff_bio.get.power` and the report read.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.datasets.golub()
    >>> sj.tl.sigjeff(adata, "leukemia", n_perms=100)
    >>> sj.tl.forecast(adata)
    >>> sj.get.forecast(adata)["list"].value_counts().to_dict()
    {'top': 10, 'shortlist': 10}
    """
    _store.check_target(adata, key_added, "forecast", copy)
    result, n_pairs = _store.load(adata, key, "sigjeff"), _options.whole("n_pairs", n_pairs, 1)
    if unit is not None and unit != result.params.get("unit"):
        raise InputError(
            f"A forecast repeats the search, which did not have {option('unit', unit)}. Run "
            f"{function('tl.sigjeff')} again with that."
        )
    generator, runner = _options.generator(rng), partial(_options.runner, n_jobs, False, client)
    samples = (searched := Searched.of(adata, key, result)).samples
    folds, n_folds, keeps_blocks = forecast_folds(samples, generator)

    pairs = result.tables["pairs"]
    lists = {TOP: pairs, SHORTLIST: pairs.iloc[shortlist_ranks(adata, key, result) - 1]}
    lists = {name: rows[PAIR].head(n_pairs) for name, rows in lists.items() if len(rows)}
    sizes, n_eligible, measured = (
        {name: len(rows) for name, rows in lists.items()},
        len(eligible(pairs)),
        [],
    )
    with progress_bar("Forecasting", len(folds), progress) as bar:
        for number, is_held in enumerate(folds):
            fold = measure_fold(searched, is_held, sizes, n_eligible, generator, runner())
            measured.append(fold.assign(fold=number))
            bar.update()
    if (held_out := pd.concat(measured)).empty:
        raise TooSmallError("No training set has two genes that vary, so there is no forecast.")

    fit, rows, facts = samples.response.effect.name, [], []
    for name, found in held_out.groupby("list", sort=False):
        both, alone = expected(found, sizes[name], 2 * samples.response.chance - 1)
        rows.append(
            lists[name].assign(list=name, **{f"{fit}_expected": both, f"{fit}_1_expected": alone})
        )
        facts.append({"list": name, "n_pairs": sizes[name], **follow_up_effects(found, n_folds)})
    table = pd.concat(rows, ignore_index=True)
    table["n_stand_ins"], named = _stand_ins(table, searched)
    design, n_samples = samples.design, len(samples.values)
    n_blocks = len(design.sizes) if keeps_blocks else 0  # which a larger study has more of
    params = {
        "search_key": key,
        "digest_of_search": digest_of_search(result),
        **samples.response.record(samples.values),
        **samples.record(),
        "n_pairs": n_pairs,
        "n_folds": n_folds,
        "n_training_sets": len(folds),
        "keeps_blocks": keeps_blocks,
        "df_per_sample": 1 - n_blocks / n_samples,
        "df_of_design": n_samples - design.df - n_blocks,
        "rng": _options.recorded_seed(rng),
    }
    adata = _store.writable(adata, copy)
    _store.save(
        adata,
        key_added,
        "forecast",
        params,
        {"pairs": table, "lists": pd.DataFrame(facts), "stand_ins": named, "folds": held_out},
    )
    return adata if copy else None


def _stand_ins(pairs: pd.DataFrame, searched: Searched) -> tuple[list[int], pd.DataFrame]:
    """How many genes each pair has in place of its partner, and the first few of those."""
    genes, matrix, samples = searched.genes, searched.matrix, searched.samples
    given, design = pd.unique(pairs["gene_1"]), samples.design
    centring = measure(matrix, design.blocks).with_covariates(matrix, design.basis)
    labellings = draw(samples.values, design, 0, np.random.default_rng(0))
    found = dict(
        zip(given, stand_ins(matrix, centring, labellings, genes.get_indexer(given)), strict=True)
    )
    others = {
        first: genes[found[first]].drop(second, errors="ignore")
        for first, second in pairs[PAIR].to_numpy()
    }
    named = [(first, gene) for first, names in others.items() for gene in names[:_N_NAMED]]
    return [len(others[first]) for first in pairs["gene_1"]], pd.DataFrame(
        named, columns=["gene_1", "gene"], dtype=object
    )
