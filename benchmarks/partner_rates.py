"""The error rates and the power of the partner test, of best partners and of candidate pairs.

python benchmarks/partner_rates.py [passengers] [shuffled] [halves] [power] [counts]

passengers   planted strong genes under shuffled labels, so that every other partner is a passenger
shuffled     the search-aware rates of neighbors and candidates, with nothing to find
halves       whether partners that are called in half of a study hold in its other half
power        true genes among the first 50 by the statistic, in the paper's simulations
counts       proven partners in the real studies, with all pairs and with neighbors=5
"""

import sys
from functools import cache

import numpy as np
import pandas as pd
import scanpy as sc
from nulls import LEVEL, N_PERMS, any_call, dataset, print_means, real_genes, searched
from scipy import stats
from studies import NAMES, study

import sigjeff_bio as sj

RUNS, SPLITS, POWER_RUNS = 500, 20, 100
CASES = ("bulk", "cells", "blocks", "trait", "twice the SD", "twenty genes")


@cache
def source(name):
    if name == "cells":
        return sc.datasets.pbmc68k_reduced().raw.X.toarray()
    return sj.datasets.golub().X if name == "bulk" else study(name)


def without_signal(case, rng):
    """The data, and the options that their design calls for."""
    if case in ("bulk", "cells"):
        n_samples, n_group = (38, 11) if case == "bulk" else (700, 13)
        return dataset(source(case).astype(float), rng.permutation(n_samples) < n_group), {}
    values, label = real_genes(60, 2000, rng), np.arange(60) < 15
    if case == "trait":
        return dataset(values, rng.exponential(size=60)), {"numeric": True}
    if case == "blocks":
        batch = np.repeat([0, 1, 2], 20)
        values += rng.standard_normal((3, 2000))[batch]
        label = np.arange(60) % 20 < np.array([2, 6, 15])[batch]
        return dataset(values, label, batch=batch), {"block": "batch"}
    values[label] *= 2 if case == "twice the SD" else 1
    return dataset(values, label), {}


def random_pairs(adata, rng):
    """As many as there are genes, and 50 more for the first gene."""
    first = np.append(rng.integers(adata.n_vars, size=adata.n_vars), np.zeros(50, int))
    second = rng.integers(adata.n_vars, size=len(first))
    return pd.DataFrame({"gene_1": adata.var_names[first], "gene_2": adata.var_names[second]})


def passenger_run(case, seed):
    """A planted gene shares no noise with another, so no other gene adds anything to it."""
    rng, n_planted = np.random.default_rng([seed, 3]), 20 if case == "twenty genes" else 1
    adata, options = without_signal(case, rng)
    label = adata.obs["label"].to_numpy(float)[:, None]
    noise = rng.standard_normal((adata.n_obs, n_planted))
    noise *= 1 + label * (case == "twice the SD")
    adata.X[:, :n_planted] = noise + label * (1.5 if case == "trait" else 3)

    def false_share(table, gene, rate):
        """With one planted gene this is 1 if anything is called."""
        called = table[gene][table[rate] <= LEVEL].astype(int)
        return (called >= n_planted).mean() if n_planted > 1 and len(called) else len(called) > 0

    scopes = {"all pairs": {}, "neighbors": {"neighbors": 5}}
    scopes["candidates"] = {"candidates": random_pairs(adata, rng)}
    outcomes = {
        name: false_share(searched(adata, seed, 0, **options, **scope), "gene_2", "qval_gain")
        for name, scope in scopes.items()
    }
    nulls = {"partners": False, "with unequal_variance": True}
    for name, flipped in list(nulls.items())[: 1 + (case == "twice the SD")]:
        settings = {"n_perms": N_PERMS, "unequal_variance": flipped, "rng": seed, "n_jobs": 1}
        sj.tl.partners(adata, "label", "0", progress=False, **settings, **options)
        outcomes[name] = false_share(adata.uns["partners"]["partners"], "gene", "qval")
    return outcomes


def shuffled_run(case, seed):
    rng = np.random.default_rng([seed, 4])
    adata = dataset(real_genes(60, 1000, rng), np.arange(60) < 15)
    scope = {"neighbors": 5} if case == "neighbors" else {"candidates": random_pairs(adata, rng)}
    pairs = searched(adata, seed, **scope)
    return {rate: any_call(pairs, rate) for rate in ("qval", "pval_adj")}


def second_t(values, label):
    """The partial t statistic of the second of two genes, by least squares."""
    terms = np.column_stack([np.ones(len(label)), values])
    inverse = np.linalg.pinv(terms.T @ terms)
    weights = inverse @ terms.T @ label
    variance = ((label - terms @ weights) ** 2).sum() / (len(label) - 3)
    return weights[2] / np.sqrt(variance * inverse[2, 2])


def halves_run(name, seed):
    """Counts among the called pairs, and among the others of the 100 strongest."""
    adata, rng = source(name), np.random.default_rng([seed, 5])
    x, y = adata.X, adata.obs["group"].to_numpy()
    first = np.zeros(len(y), bool)
    first[np.argsort(y + rng.random(len(y)))[::2]] = True
    pairs = searched(dataset(x[first], y[first]), seed, 0)
    called, bar = pairs["qval_gain"] <= LEVEL, stats.t.isf(LEVEL, (~first).sum() - 3)
    outcomes = {}
    for kind, chosen in (("called", called), ("others", ~called & (pairs["rank"] <= 100))):
        genes = pairs.loc[chosen, ["gene_1", "gene_2"]].astype(int).to_numpy()
        t = [[second_t(x[half][:, two], y[half]) for half in (first, ~first)] for two in genes]
        again = np.array([np.sign(a) * b for a, b in t])
        outcomes |= {
            kind: len(t),
            f"{kind}, same sign": (again > 0).sum(),
            f"{kind}, held": (again > bar).sum(),
        }
    return outcomes


def power_run(case, seed):
    adata = sj.datasets.simulate(case[0], n_genes=case[1], rng=seed)
    adata.obs["label"], outcomes = adata.obs["group"], {}
    for k in (None, 2, 5):
        searched(adata, seed, 0, neighbors=k)
        genes = sj.get.genes(adata)
        outcomes[f"neighbors={k}"] = adata.var["signal"][genes.index[:50]].sum()
    return {**outcomes, "t": adata.var["signal"][genes["t"].abs().nlargest(50).index].sum()}


def main(parts):
    if "passengers" in parts:
        print_means(passenger_run, CASES, RUNS)
    if "shuffled" in parts:
        print_means(shuffled_run, ("neighbors", "candidates"), RUNS)
    if "halves" in parts:
        names = ("golub72", "dlbcl", "prostate", "bcrabl", "sarcoma")
        print_means(halves_run, names, SPLITS, "{:.1f}".format)
    if "power" in parts:
        cases = [(design, 5000) for design in ("ar1", "block", "independent")]
        print_means(power_run, cases, POWER_RUNS, "{:.1f}".format)
    for name in NAMES if "counts" in parts else ():
        adata = dataset(source(name).X, source(name).obs["group"].to_numpy())
        tables = (searched(adata, 0, 0, neighbors=k) for k in (None, 5))
        print(name, *((table["qval_gain"] <= LEVEL).sum() for table in tables), sep=" | ")


if __name__ == "__main__":
    main(sys.argv[1:] or ["passengers", "shuffled", "halves", "power", "counts"])
