from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .. import _store
from .._evaluation import Searched, why_too_small
from .._input import PAIR, Seed, Symbols, _options, gene_lookup, result_names
from .._messages import InputError, counted, warn
from .._model import Anchors, Classifier, Recipe
from .._results import N_LISTED
from .._transfer import in_both
from .._version import __version__

_N_SPARES = 20
# Of the search's parameters, those that new samples need, and that say nothing of any one sample.
_KEPT = ("n_samples", "layer", "use_raw", "source", "high_value", "unit")
_KEPT_STEMS = ("block", "covariates", *_store.REWRITES)


def classifier(
    adata: AnnData,
    n_pairs: int = N_LISTED,
    *,
    align: str | None = None,
    genes: Any = None,
    key: str = "sigjeff",
    gene_symbols: Symbols = None,
    rng: Seed = 0,
    n_jobs: int | None = None,
    progress: bool = True,
) -> Classifier:
    """Make a model of the top pairs that gives probabilities, and that can be saved and shared.

    The search is repeated in the folds of :func:`forecast`. The held-out samples give the model's
    error, and calibrate its probabilities; see :doc:`/classifier`.

    Parameters
    ----------
    adata
        Holds the result of :func:`sigjeff`, and the data as they were searched. It is not changed.
        Probabilities take 20 samples, and five of each class.
    n_pairs
        How many of the top pairs to use. The next 20 are kept as spares, for absent genes.
    align
        ``"ranks"`` makes a model that reads only the order of a sample's values. It then works on
        one sample alone, on any scale of the same platform, raw counts included.
    genes
        The names of the genes that the new samples will have, or their AnnData. The pairs are then
        found again among those.
    key
        The search's ``key_added``.
    gene_symbols
        A column of ``var`` with the symbols, by which genes are found where their names are not.
        By default one is found by its name.
    rng, n_jobs, progress
        As in :func:`sigjeff`.

    Returns
    -------
    Classifier
        For :func:`predict`, as it is or as the file that its ``save`` writes.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> golub = sj.datasets.golub()
    >>> known, last = golub[:-1].copy(), golub[-1].copy()
    >>> sj.tl.sigjeff(known, "leukemia", n_perms=0)
    >>> sj.tl.predict(last, found=sj.tl.classifier(known, align="ranks"))
    >>> last.obs["sigjeff_probability"].item() > 0.5
    True
    """
    from .._preparation import found_params  # which is built from the steps of pp

    if not isinstance(adata, AnnData):
        raise InputError(f"Expected the AnnData of a search, not {type(adata).__name__}.")
    result, n_pairs = _store.load(adata, key, "sigjeff"), _options.whole("n_pairs", n_pairs, 1)
    align = None if align is None else _options.one_of("align", align, ["ranks"])
    generator, runner = _options.generator(rng), partial(_options.runner, n_jobs, False)
    found, searched = found_params(adata, key), Searched.of(adata, key, result)
    lookup = gene_lookup(adata, found["use_raw"], gene_symbols, result_names(adata, key, found))
    places, n_wanted = lookup.unique.get_indexer_for(searched.genes), n_pairs + _N_SPARES
    if searched.search.n_pairs:
        longer = replace(searched.search, n_pairs=max(searched.search.n_pairs, n_wanted))
        searched = replace(searched, search=longer)
    stored = result.tables["pairs"][PAIR].head(n_wanted)
    if genes is not None:
        shared = np.flatnonzero(in_both(lookup, genes, gene_symbols, "genes")[places])
        searched, stored = searched.of_genes(shared), stored[:0]
        places = lookup.unique.get_indexer_for(searched.genes)
    pairs = searched.genes.get_indexer_for(stored.to_numpy().ravel()).reshape(-1, 2)
    if len(pairs) < n_wanted and len(searched.genes) > 1:
        everyone = np.ones(len(searched.samples.values), bool)
        again = searched.pairs(everyone, _options.generator(rng), runner())
        pairs = np.vstack([pairs, again[~np.isin(again, pairs).any(axis=1)]])[:n_wanted]
    if not len(pairs):
        raise InputError("No pair can be made of the searched genes that the new samples have.")

    is_single = ~pd.Index(lookup.written).duplicated(keep=False)[places]
    eligible = np.flatnonzero(is_single | (is_single.sum() < 2))
    anchors = Anchors.of(searched.matrix, eligible) if align else None
    recipe, samples = Recipe(searched, anchors, min(n_pairs, len(pairs))), searched.samples
    params = {k: v for k, v in found.items() if k in _KEPT or k.startswith(_KEPT_STEMS)}
    params |= samples.response.record(samples.values) | {"package_version": __version__}
    params |= {"align": align} if align else {}
    if cause := why_too_small(samples):
        warn(
            f"The study is too small to hold samples out: it has {cause}. So the classifier of "
            f"{counted(recipe.n_pairs, 'pair')} has no known error, and gives no probabilities."
        )
    else:
        params |= recipe.cross_validated(generator, runner, progress)
    return recipe.classifier(pairs, lookup, params)
