"""Do pairs predict better? Nested cross-validation of each method on the nine real studies.

python benchmarks/panel.py
"""

import warnings

import numpy as np
import pandas as pd
from scipy import stats
from studies import NAMES, study

import sigjeff_bio as sj

SIZES, BASELINE = (2, 10, 20, 50), "SAM, svm"
# One seed gives every method the same folds.
FOLDS = {"sizes": SIZES, "n_folds": 5, "n_repeats": 4, "rng": 0, "progress": False}
METHODS = {
    "all pairs": {"methods": "sigjeff"},
    "neighbors=5": {"methods": "sigjeff", "neighbors": 5},
    "SAM": {"methods": "sam"},
    "LASSO": {"methods": "lasso"},
}


def errors_of(name):
    adata, tables, folds = study(name), [], []
    # samr fails in a fold where many genes are tied, so all methods get the more variable half.
    sd = adata.X.std(axis=0)
    adata = adata[:, sd > np.median(sd[sd > 1e-9])].copy()
    for method, options in METHODS.items():
        sj.tl.compare(adata, "group", classifiers=("svm", "shrunk_lda"), **FOLDS, **options)
        table = sj.get.comparison(adata)
        rule = method if method == "LASSO" else method + ", " + table["classifier"]
        tables.append(table.assign(study=name, method=rule))
        folds.append(adata.uns["compare"]["folds"])
    assert all(one.equals(folds[0]) for one in folds)
    return pd.concat(tables)


def paired_difference(by_study):
    """The mean over the studies, which are the independent units, and its 95% interval."""
    reach = stats.t.ppf(0.975, len(by_study) - 1) * stats.sem(by_study)
    wins, losses = (int((np.sign(by_study.round(9)) == sign).sum()) for sign in (-1, 1))
    return f"{by_study.mean():+.1f} ± {reach:.1f} ({wins} better, {losses} worse)"


if __name__ == "__main__":
    warnings.simplefilter("ignore", sj.SigJEffWarning)  # of the copies
    rows = pd.concat(map(errors_of, NAMES))
    errors = 100 * rows.pivot_table("error", ["method", "study"], "n_genes", sort=False)
    print("Mean error, %", errors.groupby("method", sort=False).mean().round(1), sep="\n")
    print("\nAt 20 genes", errors[20].unstack("method").round(1).to_string(), sep="\n")
    for baseline in (BASELINE, "LASSO"):
        gaps = errors.drop(baseline).sub(errors.loc[baseline], level="study")
        print(f"\nLess {baseline}, in points")
        print(gaps.groupby("method", sort=False).agg(paired_difference).to_string())
