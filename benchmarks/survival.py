"""Error rates, held-out concordance and cost of a search for survival.

python benchmarks/survival.py [rates] [real] [cost]

"real" and "cost" need the package SurvSet (GPL-3.0), which only this benchmark uses.
"""

import sys
import warnings
from functools import partial
from unittest import mock

import anndata
import common
import numpy as np
import pandas as pd
from scipy import stats

import sigjeff_bio as sj

N_RUNS, N_SAMPLES, N_GENES, N_PERMS, N_SPLITS = 500, 100, 300, 200, 10
CASES = {
    "70% events": {},
    "15% events": {"share": 0.15},
    "censoring follows a gene": {"share": 0.5, "censoring": 1.0},
    "a covariate drives genes and hazard": {"confounding": 1.0},
    "the same, 15% events": {"confounding": 1.0, "share": 0.15},
    "one strong gene, 70% events": {"strong": 1.0},
    "one strong gene, 15% events": {"strong": 1.0, "share": 0.15},
}


def ovarian():
    sj.pp.impute(adata := sj.datasets.ovarian())
    adata.obs = adata.obs.rename(columns={"days_to_death": "time", "vital_status": "event"})
    return adata


def real_studies():
    from SurvSet.data import SurvLoader

    yield "GSE51088", ovarian()
    for name in ("DBCD", "DLBCL", "chop", "AML_Bull", "vdv"):
        table = SurvLoader().load_dataset(name)["df"].reset_index(drop=True).rename(index=str)
        yield (
            name,
            anndata.AnnData(table.filter(regex="^num_").astype(float), table[["time", "event"]]),
        )


def simulated(genes, rng, share=0.7, censoring=0.0, confounding=0.0, strong=0.0):
    """Real genes, and made-up times. The effects are log hazard ratios for one SD."""
    rows, columns = (
        rng.choice(n, k, False) for n, k in zip(genes.shape, (N_SAMPLES, N_GENES), strict=True)
    )
    x, age = stats.zscore(genes[np.ix_(rows, columns)]), rng.standard_normal(N_SAMPLES)
    death = rng.exponential(np.exp(-confounding * age - strong * x[:, 0]))
    seen = rng.exponential(np.exp(-censoring * x[:, 1]))
    seen *= np.quantile(death / seen, share)
    x += confounding * np.outer(age, rng.normal(0, 0.7, N_GENES))
    obs = {"time": np.minimum(death, seen), "event": death <= seen, "age": age}
    return anndata.AnnData(x, obs)


@mock.patch("sigjeff_bio.tl._hazards.N_LISTED", 1)  # the Cox fits play no part in the rates
def rates():
    genes = ovarian().X
    for case, settings in CASES.items():
        rows = []
        for rng in map(np.random.default_rng, range(N_RUNS)):
            adata = simulated(genes, rng, **settings)
            options = {"covariates": "age"} if "confounding" in settings else {}
            n_perms = 0 if "strong" in settings else N_PERMS
            common.search(adata, "time", event="event", n_perms=n_perms, n_jobs=1, **options)
            pairs = sj.get.pairs(adata)
            if "strong" in settings:  # where the strong gene is a partner, it truly adds
                pairs = pairs[pairs["gene_2"] != "0"]
            smallest = pairs[["qval", "pval_adj", "qval_gain"]].min()
            rows.append((smallest <= 0.05).astype(float).where(smallest.notna()))
        print(case, pd.DataFrame(rows).mean().round(3).to_dict(), flush=True)


def held_out(found, new):
    """The concordance of pairs, and of as many of the best single genes by the same rule."""
    common.search(found, "time", event="event", n_perms=0)
    genes = sj.get.genes(found)["t"].abs().nlargest(20).index.to_numpy()
    sj.tl.validate(new, "time", found=found, n_pairs=10)
    top, row = sj.get.validation(new), {}
    others = [(gene, genes[k - 1]) for k, gene in enumerate(genes[:10])]
    sj.tl.validate(new, "time", found=found, pairs=others)
    row |= {"in-sample": top["concordance_found"].mean(), "a top pair": top["concordance"].mean()}
    row["a top gene"] = sj.get.validation(new)["concordance_1"].mean()
    for name, pairs in (("ten pairs", None), ("twenty genes", genes.reshape(-1, 2).tolist())):
        sj.tl.predict(new, found=found, pairs=pairs)
        row[name] = sj.get.performance(new)["concordance"].item()
    return row


def real():
    rows = {}
    for name, adata in real_studies():
        common.search(adata, "time", event="event")
        sj.tl.forecast(adata, progress=False)
        pairs, params = sj.get.pairs(adata), adata.uns["sigjeff"]["params"]
        order = (np.random.default_rng(seed).permutation(adata.n_obs) for seed in range(N_SPLITS))
        splits = [
            held_out(adata[k[len(k) // 3 :]].copy(), adata[k[: len(k) // 3]].copy()) for k in order
        ]
        rows[name] = {
            **{key: params[key] for key in ("n_samples", "n_events", "n_genes")},
            "pairs": (pairs["qval"] <= 0.05).sum(),
            "partners": (pairs["qval_gain"] <= 0.05).sum(),
            "forecast": sj.get.forecast(adata)
            .query("list == 'top'")["concordance_expected"]
            .mean(),
            **pd.DataFrame(splits).mean(),
        }
    print(pd.DataFrame(rows).T.round(3).to_string())


def cost():
    """Against the same residuals as a trait, which give the search the same work."""
    from sigjeff_bio._input import source_of

    for name, adata in real_studies():
        (survival := partial(common.search, adata, "time", event="event"))()
        adata.obs["residual"] = source_of(adata, adata.uns["sigjeff"]["params"])[1].values
        ours, trait = common.side_by_side(
            [survival, partial(common.search, adata, "residual", numeric=True)]
        )
        print(f"{name}: {ours:.2f} s, as a trait {trait:.2f} s, ratio {ours / trait:.2f}")


if __name__ == "__main__":
    warnings.simplefilter("ignore", sj.SigJEffWarning)
    for part in sys.argv[1:] or ("rates", "real", "cost"):
        globals()[part]()
