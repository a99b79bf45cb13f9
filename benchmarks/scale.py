"""Many genes, many cells, and growth in each direction.

python benchmarks/scale.py [genes] [cells] [growth] [arrays]
"""

import sys

import numpy as np
from anndata import AnnData
from common import (
    expression,
    in_new_process,
    search,
    seconds,
    upper_triangle_product,
    warm_up,
    with_peak_gb,
)
from scipy import sparse


def cells(n_cells, n_genes=2000):
    """10% filled. A tenth of the genes are seen in one cell only, and 100 mark the group."""
    rng, parts = np.random.default_rng(0), []
    in_group = rng.random(n_cells) < 0.3
    rates = rng.beta(0.5, 4, n_genes).clip(0.002)
    for rows in np.array_split(np.arange(n_cells), n_cells // 1000):
        boost = np.where(np.outer(in_group[rows], np.arange(n_genes) < 100), 1.5, 1)
        seen = rng.random((len(rows), n_genes)) < rates * boost * rng.lognormal(
            0, 0.3, (len(rows), 1)
        )
        values = seen * np.log1p(rng.gamma(2, 1, seen.shape))
        values[:, -n_genes // 10 :] = rows[:, None] == np.arange(n_genes // 10) // 4
        parts.append(sparse.csr_matrix(values, dtype=np.float32))
    return AnnData(sparse.vstack(parts, format="csr"), obs={"group": in_group})


def measured(adata, product, options):
    time, before, peak = with_peak_gb(lambda: seconds(lambda: search(adata, **options), 1))
    bare = seconds(product(), 1)
    memory = f"{peak:.2f} GB, {peak - before:.2f} above the start"
    return (
        adata.shape,
        options,
        f"{time:.2f} s",
        f"{time / bare:.1f} x products ({bare:.2f} s)",
        memory,
    )


def gene_case(kind, n_genes, n_samples, options):
    warm_up()
    adata = expression(kind, n_genes, n_samples)
    return kind, *measured(adata, lambda: upper_triangle_product(adata.X), options)


def cell_case(n_cells, storage):
    search(cells(3000), n_perms=32)
    adata = cells(n_cells)
    adata.X = adata.X.asformat(storage)

    def products():
        """Genes by genes and permutations by genes, in float64, on chunks already dense."""
        chunk, labels = np.random.default_rng(0).random((5000, 2000)), np.ones((1000, 5000))
        return lambda: [
            (chunk.T @ chunk)[0, 0] + (labels @ chunk)[0, 0] for _ in range(n_cells // 5000)
        ]

    return (
        storage,
        f"{adata.X.nnz / np.prod(adata.shape):.1%} filled",
        *measured(adata, products, {}),
    )


def main(parts):
    if "genes" in parts:
        for kind in ("ar1", "strong"):
            for options in ({"calibrate": False}, {}):
                in_new_process(gene_case, kind, 100_000, 100, options)
        in_new_process(gene_case, "strong", 100_000, 100, {"n_pairs": 100})
    if "arrays" in parts:
        in_new_process(gene_case, "correlated", 54_675, 100, {})
    if "cells" in parts:
        for n_cells, storage in ((100_000, "csr"), (100_000, "csc"), (10_000, "csr")):
            in_new_process(cell_case, n_cells, storage)
    if "growth" in parts:
        for n_samples, options in (
            (100, {}),
            (100, {"calibrate": False}),
            (1000, {}),
            (100, {"n_perms": 10_000}),
        ):
            in_new_process(gene_case, "ar1", 10_000, n_samples, options)


if __name__ == "__main__":
    main(sys.argv[1:] or ["genes", "cells", "growth", "arrays"])
