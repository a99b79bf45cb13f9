"""What the studies of error rates share: real genes without their labels, and many runs."""

import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial

import numpy as np
import pandas as pd
from anndata import AnnData
from studies import study

import sigjeff_bio as sj

LEVEL = 0.05
N_PERMS = 199  # a permutation p-value is valid with any number, and these runs are many
warnings.simplefilter("ignore", sj.SigJEffWarning)


@cache
def _arrays():
    values = study("bcrabl").X
    values = values[:, values.std(axis=0, ddof=1) > 0.5]
    return values - values.mean(axis=0)


def real_genes(n_samples, n_genes, rng):
    """Some samples, in a random order, and some of the genes with an SD above 0.5 of bcrabl."""
    values = _arrays()
    samples, genes = (rng.permutation(size) for size in values.shape)
    return values[np.ix_(samples[:n_samples], genes[:n_genes])]


def dataset(values, label, **obs):
    table = pd.DataFrame({"label": label, **obs})
    return AnnData(values, obs=table.set_axis(table.index.astype(str)))


def searched(adata, seed, n_perms=N_PERMS, **options):
    """The stored table of pairs."""
    sj.tl.sigjeff(adata, "label", n_perms=n_perms, rng=seed, n_jobs=1, progress=False, **options)
    return adata.uns["sigjeff"]["pairs"]


def any_call(table, column):
    return (table[column] <= LEVEL).any()


def print_means(run, cases, n_runs, show="{:.1%}".format):
    """``run(case, seed)`` returns a dictionary of outcomes."""
    _arrays()  # before the workers start, so that they share it
    with ProcessPoolExecutor() as pool:
        for case in cases:
            outcomes = pd.DataFrame(pool.map(partial(run, case), range(n_runs), chunksize=5))
            cells = (
                f"{name} {show(values.astype(float).mean())}" for name, values in outcomes.items()
            )
            print(case, f"{n_runs} runs", *cells, sep=" | ", flush=True)
