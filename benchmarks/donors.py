"""Error rates, power and cost where cells come from donors.

python benchmarks/donors.py [rates] [quiet] [power] [summing] [check]
"""

import sys
import tempfile
import time
import warnings
from functools import partial
from pathlib import Path

import anndata
import common
import h5py
import numpy as np
import pandas as pd
import studies
from scipy import sparse

import sigjeff_bio as sj
from sigjeff_bio._input import _dataset

N_RUNS, N_PERMS, N_GENES = 500, 200, 200


def people():
    """Each gene's log2 rate in 60 real people: well expressed genes of Montgomery's cohort."""
    sj.pp.normalize_counts(cohort := sj.datasets.montgomery(), min_count=100, min_samples=55)
    return cohort[:, cohort.var["expressed"]].X


def simulated(profiles, rng, n_each=6, paired=False, n_types=1, planted=0.0):
    """Poisson cells of real people, 20 to 200 for each donor, type and class.

    A type, and a second class, add half of another person's deviations to the donor's own.
    """
    genes = profiles[:, rng.choice(profiles.shape[1], N_GENES, False)]
    deviations, order = genes - genes.mean(axis=0), iter(rng.permutation(len(genes)))
    if planted:  # genes 0 and 1 share all their noise, and only their difference tells the class
        deviations[:, :2] = rng.normal(0, 0.5, (len(genes), 1)) + rng.normal(
            0, 0.1, (len(genes), 2)
        )
    levels, parts = rng.normal(0, 1, (n_types, N_GENES)), []
    for donor in range(n_each * (1 if paired else 2)):
        own = deviations[next(order)]
        for label in (0, 1) if paired else (donor % 2,):
            for kind in range(n_types):
                logs = (
                    own
                    + levels[kind]
                    + (deviations[next(order)] / 2 if paired or n_types > 1 else 0)
                )
                logs[:2] += planted * label * np.array([0.5, -0.5])
                depths = rng.lognormal(0.5, 0.3, (rng.integers(20, 200), 1))
                obs = {"donor": f"d{donor}", "group": label, "type": f"t{kind}"}
                parts.append((rng.poisson(depths * 2**logs), obs))
    counts = np.vstack([x for x, _ in parts]) * 1.0
    obs = pd.DataFrame([own for x, own in parts for _ in x]).rename(index=str)
    cells = anndata.AnnData(np.log1p(counts / counts.sum(axis=1, keepdims=True) * 500), obs)
    cells.layers["counts"] = counts
    return cells


def summed(cells, by=None):
    sj.pp.normalize_counts(sums := sj.pp.pseudobulk(cells, "donor", by=by, layer="counts"))
    return sums


def searched(adata, n_perms=N_PERMS, **options):
    common.search(adata, n_perms=n_perms, n_jobs=1, **options)
    return sj.get.pairs(adata), "nested_in" in adata.uns["sigjeff"]["params"]


def rates():
    profiles, rows = people(), []
    for rng in map(np.random.default_rng, range(N_RUNS)):
        one, two, both = (
            simulated(profiles, rng, **k)
            for k in ({}, {"n_types": 2}, {"paired": True, "n_each": 8})
        )
        sums = summed(two, "type")
        for case, adata, options in (
            ("cells as samples", one, {}),
            ("pseudobulk", summed(one), {}),
            ("unit", one, {"unit": "donor"}),
            ("two types, sums as samples", sums, {"block": "type"}),
            ("two types, sums with unit", sums, {"block": "type", "unit": "donor"}),
            ("two types, cells with unit", two, {"block": "type", "unit": "donor"}),
            ("both classes, cells within blocks", both, {"block": "donor"}),
            # All labellings: of so few, the one draw that all runs share would tilt the rate.
            ("both classes, unit", both, {"unit": "donor", "n_perms": 2**8}),
        ):
            pairs, warned = searched(adata, **options)
            smallest = pairs[["qval", "qval_gain"]].min()
            rows.append({"case": case, **(smallest <= 0.05), "warned": warned})
    print(pd.DataFrame(rows).groupby("case", sort=False).mean().to_string())


def quiet():
    """Real samples, with a column that is nested in the label but otherwise drawn by lot."""
    adata, warned = studies.study("breast"), []
    for rng in map(np.random.default_rng, range(N_RUNS)):
        some = adata[
            rng.choice(adata.n_obs, 40, False), rng.choice(adata.n_vars, N_GENES, False)
        ].copy()
        some.obs["donor"] = some.obs["group"] * 10 + rng.integers(4, size=40)
        common.search(some, n_perms=0, n_jobs=1)
        warned.append("nested_in" in some.uns["sigjeff"]["params"])
    print(f"warned in {np.mean(warned):.1%}")


def power():
    profiles = people()
    for planted in (0.5, 0.7, 1.0):
        found = []
        for rng in map(np.random.default_rng, range(100)):
            cells = simulated(profiles, rng, 10, planted=planted)
            for case, (pairs, _) in (
                ("pseudobulk", searched(summed(cells))),
                ("unit", searched(cells, unit="donor")),
            ):
                own = pairs[pairs[["gene_1", "gene_2"]].isin(["0", "1"]).all(axis=1)]
                found.append({"case": case, **(own[["qval", "qval_gain"]].min() <= 0.05)})
        print(f"log2 ratio {planted}", pd.DataFrame(found).groupby("case").mean(), sep="\n")


def _write_atlas(path, n_cells=1_000_000, height=20_000):
    rng = np.random.default_rng(0)
    x = sparse.random(height, 2000, 0.1, "csr", np.float32, rng, lambda n: rng.integers(1, 9, n))
    columns = {"donor": rng.integers(100, size=n_cells), "type": rng.integers(10, size=n_cells)}
    obs = pd.DataFrame(columns).astype("category").rename(index=str)
    anndata.AnnData(obs=obs, var=pd.DataFrame(index=[*map(str, range(2000))])).write_h5ad(path)
    with h5py.File(path, "a") as file:
        anndata.io.write_elem(file, "X", x)
        for _ in range(n_cells // height - 1):
            anndata.io.sparse_dataset(file["X"]).append(x)
    return ("written",)


def _time_sums(path):
    cells = anndata.read_h5ad(path, backed="r")
    add_up = partial(sj.pp.pseudobulk, cells, "donor", by="type")

    def read():
        for start in range(0, cells.n_obs, 10_000):
            cells.X[start : start + 10_000]

    peak = common.with_peak_gb(add_up)[2]
    plain, ours = common.side_by_side([read, add_up])
    return (
        f"reading {plain:.2f} s",
        f"summing {ours:.2f} s",
        f"ratio {ours / plain:.2f}",
        f"{peak:.2f} GB",
    )


def summing():
    with tempfile.TemporaryDirectory() as folder:
        common.in_new_process(_write_atlas, path := Path(folder, "cells.h5ad"))
        common.in_new_process(_time_sums, path)


def check():
    """The share of a default search that goes to looking for donors."""
    spent, original = [], _dataset.warn_of_nesting

    def timed(*arguments):
        start, result = time.perf_counter(), original(*arguments)
        spent.append(time.perf_counter() - start)
        return result

    _dataset.warn_of_nesting = timed
    cells, colon = sj.datasets.glioblastoma_cells(), studies.study("colon")
    cells.obs["group"] = cells.obs["patient_id"].isin(["PW030", "PW034"])
    for k in range(30):
        colon.obs[f"field_{k}"] = np.random.default_rng(k).integers(2 + k, size=colon.n_obs)
    colon.obs["tube"] = colon.obs["group"] * 10 + colon.obs["field_2"]
    for name, adata in (("real cells", cells), ("colon with 31 columns", colon)):
        common.search(adata)
        total = common.seconds(partial(common.search, adata), 5)
        print(f"{name}: {np.median(spent[-5:]):.3f} of {total:.2f} s")


if __name__ == "__main__":
    warnings.simplefilter("ignore", sj.SigJEffWarning)
    for part in sys.argv[1:] or ("rates", "quiet", "power", "summing", "check"):
        globals()[part]()
