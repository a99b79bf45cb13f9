"""The search against the bare matrix product, samr and mdfs, and where its time goes.

    python benchmarks/search.py [nominal] [peers] [designs] [stages] [ties] [first]

mdfs is timed if it is installed.
"""

import importlib.util
import os
import subprocess
import sys
import tempfile
import warnings

import numpy as np
from common import (
    bare_samr,
    expression,
    in_new_process,
    search,
    seconds,
    side_by_side,
    stage_seconds,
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
    warm_up()
    return kind, n_genes, *stage_seconds(expression(kind, n_genes))


def tied_case(kind):
    """Each against as many independent genes with the same signal."""
    warm_up()
    rng, n_samples, n_genes = np.random.default_rng(0), 300 if kind == "rare" else 40, 10_000
    plain = expression("strong", n_genes, n_samples)
    tied, others = plain.copy(), np.arange(n_genes // 50, n_genes)
    if kind == "rare":  # 1 in two samples, and 0 in the rest
        tied.X[:, others] = 0
        tied.X[rng.integers(n_samples, size=(2, len(others))), others] = 1
    else:
        tied.X = plain.X[:, rng.choice(n_genes, 10)].repeat(n_genes // 10, axis=1)
    if kind == "float32 copies":
        tied.X = (tied.X * rng.uniform(0.5, 2, n_genes) + 8).astype(np.float32)
    warnings.simplefilter("ignore", sj.SigJEffWarning)
    ours, independent = side_by_side([lambda: search(tied), lambda: search(plain)])
    return kind, tied.shape, f"{ours:.2f} s", f"independent genes {independent:.2f} s"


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
    for n_genes in (5000, 20_000):
        for kind in KINDS:
            if "nominal" in parts and kind in ("noise", "correlated"):
                in_new_process(nominal_case, kind, n_genes)
            if "peers" in parts:
                in_new_process(peer_case, kind, n_genes, 100)
            if "stages" in parts and kind in ("ar1", "correlated"):
                in_new_process(stage_case, kind, n_genes)
    if "peers" in parts:
        in_new_process(peer_case, "golub", 3051, 100)
    if "designs" in parts:
        in_new_process(design_case)
    if "ties" in parts:
        for kind in ("copies", "float32 copies", "rare"):
            in_new_process(tied_case, kind)
    if "first" in parts:
        first_call()


if __name__ == "__main__":
    main(sys.argv[1:] or ["nominal", "peers", "designs", "stages", "ties", "first"])
