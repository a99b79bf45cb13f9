"""Data, timing and memory for the benchmarks. Run them on an otherwise idle machine."""

import multiprocessing
import statistics
import threading
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import psutil

import sigjeff_bio as sj
from sigjeff_bio.core import _analysis, pairs


def expression(kind, n_genes, n_samples=100):
    """AnnData with obs["group"].

    noise       independent genes, no signal
    ar1         the paper's AR(1) design
    strong      noise in which 2% of the genes are shifted by 0.5 to 2.5 SD
    correlated  the same on top of 20 modules, with correlations up to 0.7
    """
    design, distance = ("ar1", 2.5) if kind == "ar1" else ("independent", 0)
    adata = sj.datasets.simulate(
        design, n_genes=n_genes, n_samples=n_samples, distance=distance, rng=1
    )
    rng = np.random.default_rng(2)
    if kind == "correlated":
        modules = rng.standard_normal((n_samples, 20))
        adata.X += modules[:, rng.integers(20, size=n_genes)] * rng.uniform(0, 1.5, n_genes)
    if kind in ("strong", "correlated"):
        adata.X[: n_samples // 2, : n_genes // 50] += rng.uniform(0.5, 2.5, n_genes // 50)
    return adata


def search(adata, groupby="group", **options):
    sj.tl.sigjeff(adata, groupby, progress=False, **options)


def warm_up():
    search(expression("strong", 6000), n_perms=32)


def seconds(action, repeats=3):
    """The median wall time."""
    return side_by_side([action], repeats)[0]


def side_by_side(actions, repeats=3):
    """Median wall times, taken in turn so that a drift in the machine's speed hits all alike."""
    times = [[] for _ in actions]
    for _ in range(repeats):
        for action, record in zip(actions, times, strict=True):
            start = time.perf_counter()
            action()
            record.append(time.perf_counter() - start)
    return [statistics.median(record) for record in times]


def with_peak_gb(action):
    """The action's value, and this process's resident memory before it and at its peak."""
    process, done = psutil.Process(), threading.Event()
    readings = [process.memory_info().rss]

    def watch():
        while not done.wait(0.01):
            readings.append(process.memory_info().rss)

    (watcher := threading.Thread(target=watch)).start()
    value = action()
    done.set()
    watcher.join()
    return value, readings[0] / 1e9, max(readings) / 1e9


def upper_triangle_product(values):
    """Return an action that does only the float32 correlation product, in tiles."""
    genes = np.ascontiguousarray(values.T, dtype=np.float32)
    height = min(1024, 2**25 // len(genes))
    buffer = np.empty(height * len(genes), np.float32)

    def product():
        for start in range(0, len(genes), height):
            rows, columns = genes[start : start + height], genes[start:]
            tile = buffer[: len(rows) * len(columns)].reshape(len(rows), -1)
            np.matmul(rows, columns.T, out=tile)

    return product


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
    return lambda: robjects.r(f"invisible(capture.output(suppressWarnings({{{steps}}})))")


def stage_seconds(adata, repeats=3):
    """The mean time of the default call and of each step in it. Leaves the package patched."""
    spent = Counter()

    def clock(module, name, stage):
        original = getattr(module, name)

        def timed(*arguments):
            start, result = time.perf_counter(), original(*arguments)
            spent[stage] += (time.perf_counter() - start) / repeats
            return result

        setattr(module, name, timed)

    for name in ("correlate", "build_index", "partition", "calibrate"):
        clock(_analysis, name, name)
    clock(_analysis, "measure_spread", "partners")
    for name in ("partner_qvalues", "effect_sizes"):
        clock(pairs, name, "partners")
    for name in ("permuted_r2", "p_values", "false_discovery_rates"):
        clock(pairs, name, "nominal")
    total = seconds(lambda: [search(adata) for _ in range(repeats)], 1) / repeats
    return f"{total:.2f} s", *(f"{stage} {time:.2f}" for stage, time in spent.items())


def in_new_process(case, *arguments):
    """So that one case's memory and R session do not count toward the next."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        print(*pool.submit(case, *arguments).result(), sep=" | ", flush=True)
