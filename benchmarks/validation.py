"""False confirmations in a second cohort, Golub's own test set, and the time to validate.

python benchmarks/validation.py [rates] [golub] [speed]
"""

import sys
import warnings

import numpy as np
from common import expression, search, seconds
from studies import study

import sigjeff_bio as sj
from r_bridge._models import sam_scores, svm_predict

N_RUNS = 2000


def halves(adata):
    return adata[::2].copy(), adata[1::2].copy()


def rnaseq():
    cohorts = sj.datasets.pickrell(), sj.datasets.montgomery()
    for adata in cohorts:
        sj.pp.normalize_counts(adata)
        adata.obs["group"] = adata.obs["gender"]
    return cohorts


def cells(label):
    import scanpy as sc

    adata = sc.datasets.pbmc68k_reduced().raw.to_adata()
    adata.obs["group"] = adata.obs["bulk_labels"] == label
    return halves(adata)


def confounded():
    """Batch and age move the genes, and the label goes with the batch."""
    adata, rng = study("breast"), np.random.default_rng(0)
    adata.obs["batch"] = rng.random(adata.n_obs) < np.where(adata.obs["group"], 0.75, 0.25)
    adata.obs["age"] = rng.normal(size=adata.n_obs)
    adata.X += adata.obs[["batch", "age"]].to_numpy(float) @ rng.normal(0, 0.2, (2, adata.n_vars))
    return halves(adata)


def with_trait():
    adata = study("prostate")
    adata.obs["group"] = np.exp(adata.obs["group"] + np.random.default_rng(0).normal(size=102))
    return halves(adata)


CASES = {
    "Pickrell to Montgomery": (rnaseq, {}),
    "Golub, training to test set": (lambda: (study("golub_train"), study("golub_test")), {}),
    "Blood cells, the rarest clear type": (lambda: cells("CD34+"), {}),
    "Blocks and a covariate": (confounded, {"block": "batch", "covariates": "age"}),
    "A skewed trait": (with_trait, {"numeric": True}),
}


def rates():
    """Labels are shuffled, within any blocks. The discovery's top 20 pairs are tested."""
    print(
        "data | any pair holds, in the first 500 | in all | any partner holds | as a plain table | "
        "unguarded"
    )
    for name, (make, options) in CASES.items():
        (found, new), rng, calls = make(), np.random.default_rng(0), []
        search(found, calibrate=False, **options)
        top = sj.get.pairs(found, 20)
        genes = top[["gene_1", "gene_2"]].to_numpy().ravel()
        found, new = found[:, genes].copy(), new[:, genes].copy()
        blocks = new.obs.get("batch", np.zeros(new.n_obs))
        for _ in range(N_RUNS):
            labels = new.obs["group"].astype(object if name.startswith("Pick") else float)
            shuffled = labels.groupby(blocks).transform(rng.permutation)
            new.obs["group"] = shuffled.astype(new.obs["group"].dtype)
            frozen, plain = (
                sj.get.validation(sj.tl.validate(new, "group", found=one, copy=True, **options))
                for one in (found, top)
            )
            steps = 0.05 * np.arange(1, 21) / frozen["pval"].count()
            unguarded = np.sort(frozen["pval"]) <= steps
            calls.append(
                [c.any() for c in (frozen.holds, frozen.partner_adds, plain.holds, unguarded)]
            )
        shares = np.mean(calls[:500], axis=0)[0], *np.mean(calls, axis=0)
        print(name, *(f"{share:.1%}" for share in shares), sep=" | ", flush=True)


def golub():
    found, new = study("golub_train"), study("golub_test")
    y, truth = found.obs["group"].to_numpy(float), new.obs["group"].to_numpy()
    search(found, calibrate=False)
    # samr cannot score the probes that never leave the floor, as they are all tied.
    varying = np.flatnonzero(~found.var_names.isin(sj.get.copies(found)["gene"]))
    by_sam = varying[np.argsort(-np.abs(sam_scores(found.X[:, varying], y)), kind="stable")]
    print("genes | errors of tl.predict | of SAM with an SVM")
    for size in (2, 10, 20, 50):
        sj.tl.predict(new, found=found, n_pairs=size // 2)
        genes = by_sam[:size]
        theirs = svm_predict(found.X[:, genes], y, new.X[:, genes], "radial", None) > 0
        guesses = new.obs["sigjeff_score"] > 0, theirs
        print(size, *(int((guess != truth).sum()) for guess in guesses), sep=" | ")


def speed():
    found, new = halves(expression("correlated", 20_000, 2000))
    search(found, n_perms=0, n_pairs=100)
    for tool, labels in ((sj.tl.validate, ["group"]), (sj.tl.predict, [])):
        time = seconds(
            lambda tool=tool, labels=labels: tool(new, *labels, found=found, n_pairs=100), 5
        )
        print(f"{tool.__name__}, 100 pairs in {new.shape}: {time:.2f} s")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for part in sys.argv[1:] or ["rates", "golub", "speed"]:
        {"rates": rates, "golub": golub, "speed": speed}[part]()
