"""How often each column raises a false alarm, and what it finds when there is something to find.

    python benchmarks/calibration.py [RUNS]

Prints the tables of docs/calibration.md.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial

import numpy as np
import pandas as pd
from anndata import AnnData
from statsmodels.stats.multitest import multipletests

import sigjeff_bio as sj

LEVEL = 0.05


def calls(adata, groupby, seed, **options):
    """The pairs that each rule calls at LEVEL."""
    sj.tl.sigjeff(adata, groupby, rng=seed, n_jobs=1, progress=False, **options)
    pairs = sj.get.pairs(adata)
    pairs["BH of pval_nominal"] = multipletests(pairs["pval_nominal"], method="fdr_bh")[1]
    rules = ("qval", "pval_adj", "fdr_nominal", "BH of pval_nominal")
    return {rule: pairs[pairs[rule] <= LEVEL] for rule in rules}


@cache
def real(name):
    if name == "Golub":
        return sj.datasets.golub(), "leukemia"
    adata = sj.datasets.gbm_idh1()
    sj.pp.prescreen(adata, min_sd=0.5)
    return adata, "idh1"


def null_run(name, seed):
    rng, options = np.random.default_rng([seed, 1]), {}
    if name == "noise":
        values, labels = rng.standard_normal((37, 4280)), np.arange(37) < 11
        adata = AnnData(values)
    elif name.startswith("batch"):
        batch = np.repeat([0, 1], 30)
        adata = AnnData(rng.standard_normal((60, 500)) + np.outer(batch, rng.standard_normal(500)))
        adata.obs["batch"] = batch
        labels = np.concatenate([rng.permutation(30) < 6, rng.permutation(30) < 24])
        options = {"block": "batch"} if name == "batch, with block" else {}
    else:
        adata, groupby = real(name)
        labels = rng.permutation(adata.obs[groupby].to_numpy())
    adata.obs["label"] = labels
    return {rule: len(pairs) for rule, pairs in calls(adata, "label", seed, **options).items()}


def planted_run(design, distance, seed):
    adata = sj.datasets.simulate(design, distance=distance, rng=np.random.default_rng([seed, 2]))
    signal, row = adata.var["signal"], {}
    for rule, pairs in calls(adata, "group", seed).items():
        hits = signal[pairs["gene_1"]].to_numpy() * 1 + signal[pairs["gene_2"]].to_numpy()
        row[rule, "FDR"] = (hits == 0).sum() / max(len(pairs), 1)
        row[rule, "power"] = hits.sum() / signal.sum()
    return row


def main(n_runs):
    with ProcessPoolExecutor() as pool:
        print("Share of runs with any call (mean number of pairs called)")
        for name in ("noise", "Golub", "GBM", "batch, with block", "batch, without"):
            seeds = range(n_runs * (4 if name == "batch, with block" else 1))
            counts = pd.DataFrame(pool.map(partial(null_run, name), seeds))
            cells = (f"{rule} {(n > 0).mean():.1%} ({n.mean():.1f})" for rule, n in counts.items())
            print(name, f"{len(seeds)} runs", *cells, sep=" | ", flush=True)

        print(f"{n_runs} runs each: realised FDR over pairs ± its standard error / power")
        for design in ("ar1", "block", "independent"):
            for distance in (2.5, 5.0):
                runs = pd.DataFrame(pool.map(partial(planted_run, design, distance), range(n_runs)))
                cells = (
                    f"{rule} {runs[rule, 'FDR'].mean():.1%} ± {runs[rule, 'FDR'].sem():.1%} / "
                    f"{runs[rule, 'power'].mean():.1%}"
                    for rule, measure in runs
                    if measure == "FDR"
                )
                print(design, distance, *cells, sep=" | ", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 500)
