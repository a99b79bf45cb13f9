"""False alarms with covariates, unequal spread, counts and imputation. Nothing is there to find.

python benchmarks/design_rates.py [covariates] [spread] [counts] [imputed] [panel]

Each figure is the share of runs with any family-wise call, or with the warning that it names.
panel lists the real studies that raise the warnings.
"""

import sys

import numpy as np
from nulls import any_call, dataset, print_means, real_genes, searched
from studies import NAMES, study

import sigjeff_bio as sj

RUNS, N_GENES = 500, 500
DESIGNS = ((20, 10, 2), (40, 8, 3), (40, 20, 8), (100, 30, 5))  # samples, group, covariates
SPREADS = ((60, 15, 1), (60, 15, 1.3), (60, 15, 2), (37, 11, 2), (60, 30, 2), (60, 15, 0.5))
BREAST, PICKRELL = study("breast").X, sj.datasets.pickrell().X
PICKRELL = PICKRELL[:, PICKRELL.mean(axis=0) > 1]


def alarm(adata, seed, **options):
    return any_call(searched(adata, seed, **options), "pval_adj")


def flag(adata, name):
    return bool(adata.uns["sigjeff"]["params"].get(name))


def covariate_run(case, seed):
    """Each covariate is 0.8 SD higher in the group, and shifts every gene."""
    (n_samples, n_group, n_covariates), rng = case, np.random.default_rng([seed, 6])
    label = np.arange(n_samples) < n_group
    values = rng.permutation(BREAST)[:n_samples, rng.permutation(BREAST.shape[1])[:N_GENES]]
    covariates = rng.standard_normal((n_samples, n_covariates)) + 0.8 * label[:, None]
    values += covariates @ rng.normal(0, 0.5, (n_covariates, N_GENES)) * values.std(axis=0)
    obs = {f"c{k}": column for k, column in enumerate(covariates.T)}
    adata = dataset(values, label, **obs)
    outcomes = {"adjusted": alarm(adata, seed, covariates=list(obs))}
    return outcomes | ({"not adjusted, 100 runs": alarm(adata, seed)} if seed < 100 else {})


def spread_run(case, seed):
    (n_samples, n_group, factor, kind), rng = case, np.random.default_rng([seed, 7])
    values = rng.standard_normal((n_samples, N_GENES))
    values = real_genes(n_samples, N_GENES, rng) if kind == "real" else values
    values[:n_group] *= factor
    adata = dataset(values, np.arange(n_samples) < n_group)
    outcomes = {"default": alarm(adata, seed), "warned": flag(adata, "unequal_spread")}
    return {**outcomes, "unequal_variance": alarm(adata, seed, unequal_variance=True)}


def count_run(case, seed):
    """Counts are thinned so that cases have ``depth`` times the reads. Cases are older too.

    They are Pickrell's, or negative binomial ones with its means and little biological noise.
    """
    (kind, depth), rng, label = case, np.random.default_rng([seed, 8]), np.arange(40) < 20
    counts = rng.permutation(PICKRELL[:, rng.permutation(PICKRELL.shape[1])[:700]])[:40]
    if kind == "simulated":
        counts = rng.poisson(counts.mean(axis=0) * rng.gamma(20, 1 / 20, counts.shape))
    age = rng.normal(50, 8, 40) + 10 * label
    by_age = np.exp(np.outer(age - 55, rng.normal(0, 0.01, 700)))
    kept = by_age / by_age.max(axis=0) * np.where(label, 1, 1 / depth)[:, None]
    adata = dataset(rng.binomial(counts, kept), label, age=age)
    sj.pp.normalize_counts(adata)
    outcomes = {"age": alarm(adata, seed, covariates="age"), "warned": flag(adata, "depth_link")}
    outcomes["unwarned alarm"] = outcomes["age"] and not outcomes["warned"]
    if seed < 100:
        outcomes["and depth, 100 runs"] = alarm(adata, seed, covariates=["age", "log_depth"])
    sj.pp.normalize_counts(adata, layer="counts", min_count=50, min_samples=20)
    return {**outcomes, "strict filter": alarm(adata, seed, covariates="age")}


def imputed_run(method, seed):
    """A tenth of the values are missing: any, or the lowest."""
    rng = np.random.default_rng([seed, 9])
    values = real_genes(40, N_GENES, rng) + rng.normal(0, 0.5, N_GENES)
    order = rng.random(values.shape) if method == "median" else values
    adata = dataset(np.where(order < np.quantile(order, 0.1), np.nan, values), np.arange(40) < 15)
    sj.pp.impute(adata, method=method)
    pairs = searched(adata, seed)
    return {rate: any_call(pairs, rate) for rate in ("pval_adj", "qval", "qval_gain")}


def main(parts):
    if "covariates" in parts:
        print_means(covariate_run, DESIGNS, RUNS)
    if "spread" in parts:
        cases = [(*case, kind) for case in SPREADS for kind in ("normal", "real")]
        print_means(spread_run, cases, RUNS)
    if "counts" in parts:
        cases = ("real", 3), ("simulated", 1.5), ("simulated", 3), ("simulated", 10)
        print_means(count_run, cases, RUNS)
    if "imputed" in parts:
        print_means(imputed_run, ("median", "minimum"), RUNS)
    for name in NAMES if "panel" in parts else ():
        adata = study(name)
        adata.obs["label"] = adata.obs["group"]
        searched(adata, 0, 0)
        flags = ("unequal_spread", "level_link", "looks_unlogged")
        print(name, *(one for one in flags if flag(adata, one)), sep=" | ")


if __name__ == "__main__":
    main(sys.argv[1:] or ["covariates", "spread", "counts", "imputed", "panel"])
