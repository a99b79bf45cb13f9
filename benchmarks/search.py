"""The search against the bare matrix product, samr and mdfs, and where its time goes.

    python benchmarks/search.py [nominal] [peers] [designs] [stages] [first]

mdfs is timed if it is installed.
"""

import importlib.util
import os
import subprocess
import sys
import tempfile
from collections import Counter

import numpy as np
from common import (
    expression,
    in_new_process,
    search,
    seconds,
    side_by_side,
    upper_triangle_product,
    warm_up,
    with_peak_gb,
)

import sigjeff_bio as sj

KINDS = ("noise", "ar1", "strong", "correlated")


def nominal_case(kind, n_genes):
    warm_up()
    adata = expression(kind, n_genes)
    peak = with_peak_gb(lambda: search(adata, calibrate=False))[2]
    actions = [lambda: search(adata, calibrate=False), upper_triangle_product(adata.X)]
    ours, product = side_by_side(actions, 5)
    return (
        kind,
        n_genes,
        f"{ours:.2f} s",
        f"{ours / product:.1f} x product ({product:.2f} s)",
        f"{peak:.2f} GB",
    )


def bare_samr(values, labels, n_perms, tables=False):
    """Return an action that runs samr on data that are already in R."""
    from rpy2 import robjects

    robjects.globalenv["x"] = robjects.r.matrix(
        robjects.FloatVector(values.ravel()), values.shape[1]
    )
    robjects.globalenv["y"] = robjects.FloatVector(labels + 1.0)
    steps = f'fit <- samr::samr(data, resp.type = "Two class unpaired", nperms = {n_perms})'
    if tables:
        steps += "; deltas <- samr::samr.compute.delta.table(fit)"
        steps += (
            "; genes <- samr::samr.compute.siggenes.table(fit, 0, data, deltas, all.genes = TRUE)"
        )
    robjects.r('loadNamespace("samr"); data <- list(x = x, y = y, logged2 = TRUE)')
    return lambda: robjects.r(f"invisible(capture.output({{{steps}}}))")


def peer_case(kind, n_genes, samr_perms):
    warm_up()
    adata, groupby = (
        (sj.datasets.golub(), "leukemia")
        if kind == "golub"
        else (expression(kind, n_genes), "group")
    )
    peak = with_peak_gb(lambda: search(adata, groupby))[2]
    labels = adata.obs[groupby].cat.codes.to_numpy()
    ours, samr = side_by_side(
        [lambda: search(adata, groupby), bare_samr(adata.X, labels, samr_perms)]
    )
    cells = [kind, n_genes, f"{ours:.2f} s", f"{peak:.2f} GB", f"samr({samr_perms}) {samr:.1f} s"]
    cells.append(f"{samr / ours:.1f} x")
    if (kind, n_genes) == ("ar1", 5000) and importlib.util.find_spec("mdfs"):
        import mdfs

        table, classes = np.asfortranarray(adata.X), labels.astype(np.int32)
        cells.append(
            f"mdfs {seconds(lambda: mdfs.run(table, classes, dimensions=2, seed=0), 1):.1f} s"
        )
    return cells


def design_case():
    warm_up()
    adata = expression("strong", 5000)
    adata.obs["batch"], adata.obs["patient"] = np.arange(100) % 5, np.arange(100) % 50
    adata.obs["trait"] = (adata.obs["group"] == "case") + np.random.default_rng(0).normal(
        0, 0.3, 100
    )
    options = {"plain": {}, "batches": {"block": "batch"}, "pairs": {"block": "patient"}}
    options["trait"] = {"groupby": "trait", "numeric": True}
    times = side_by_side(
        [lambda given=given: search(adata, **given) for given in options.values()], 7
    )
    return [
        f"{name} {t:.2f} s ({t / times[0]:.2f} x)" for name, t in zip(options, times, strict=True)
    ]


def stage_case(kind, n_genes):
    from sigjeff_bio.core import _analysis, _calibration, _nominal

    warm_up()
    adata, spent = expression(kind, n_genes), Counter()

    def clock(module, name, stage):
        original = getattr(module, name)

        def timed(*arguments):
            results = []
            spent[stage] += seconds(lambda: results.append(original(*arguments)), 1) / 3
            return results[0]

        setattr(module, name, timed)

    for name in ("correlate", "partition"):
        clock(_analysis, name, "observed search")
    for name in ("find_neighbours", "lower_bounds", "_search_until_settled"):
        clock(_calibration, name, name)
    for name in ("permuted_r2", "p_values", "false_discovery_rates"):
        clock(_nominal, name, "nominal")
    total = seconds(lambda: search(adata))
    return kind, n_genes, f"{total:.2f} s", *(f"{stage} {t:.2f}" for stage, t in spent.items())


def first_call():
    code = (
        "import time; start = time.perf_counter(); import sigjeff_bio as sj;"
        "sj.tl.sigjeff(sj.datasets.simulate(n_genes=5000), 'group', progress=False);"
        "print(f'{time.perf_counter() - start:.1f} s with imports')"
    )
    with tempfile.TemporaryDirectory() as cache:
        for label in ("compiling", "from the cache"):
            print(label, end=": ", flush=True)
            subprocess.run(
                [sys.executable, "-c", code],
                env={**os.environ, "NUMBA_CACHE_DIR": cache},
                check=True,
            )


def main(parts):
    for n_genes, samr_perms in ((5000, 1000), (20_000, 100)):
        for kind in KINDS:
            if "nominal" in parts and kind in ("noise", "correlated"):
                in_new_process(nominal_case, kind, n_genes)
            if "peers" in parts:
                in_new_process(peer_case, kind, n_genes, samr_perms)
            if "stages" in parts and kind in ("ar1", "correlated"):
                in_new_process(stage_case, kind, n_genes)
    if "peers" in parts:
        in_new_process(peer_case, "golub", 3051, 1000)
    if "designs" in parts:
        in_new_process(design_case)
    if "first" in parts:
        first_call()


if __name__ == "__main__":
    main(sys.argv[1:] or ["nominal", "peers", "designs", "stages", "first"])
