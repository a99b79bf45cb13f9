"""All groups in one call against a call for each, and how far the gates' figures flatter.

python benchmarks/markers.py [speed] [gates]
"""

import sys
import warnings

import numpy as np
import pandas as pd
from common import search, side_by_side
from scale import cells
from scipy import sparse

import sigjeff_bio as sj

N_GROUPS = 10


def clustered(n_cells):
    """The cells of scale.py in groups of 2 to 18%, each with 20 genes that it expresses more."""
    adata, rng = cells(n_cells), np.random.default_rng(1)
    shares = np.arange(1, N_GROUPS + 1) / np.arange(1, N_GROUPS + 1).sum()
    adata.obs["cluster"] = cluster = rng.choice(N_GROUPS, n_cells, p=shares)
    rows, marker = np.nonzero(rng.random((n_cells, 20)) < np.linspace(0.1, 0.7, 20))
    places = rows, 100 + 20 * cluster[rows] + marker
    adata.X += sparse.csr_matrix((rng.gamma(4, 0.3, len(rows)), places), adata.shape, np.float32)
    return adata


def speed():
    sj.tl.markers(clustered(3000), "cluster", n_perms=32, progress=False)
    adata = clustered(100_000)

    def one_by_one():
        for group in range(N_GROUPS):
            search(adata, "cluster", group=group, reference="rest", n_pairs=20)

    apart, together = side_by_side(
        [one_by_one, lambda: sj.tl.markers(adata, "cluster", progress=False)], 1
    )
    print(f"Ten calls {apart:.0f} s, one call {together:.0f} s: {together / apart:.0%}")


def passes(adata, row):
    """Apply a gate as it is printed."""
    values = {name: adata[:, name].X.toarray()[:, 0] for name in (row.gene_1, row.gene_2)}
    parts = [part.rsplit(" ", 2) for part in row.gate.split(" or " if row.either else " and ")]
    tests = [(values[gene] > float(level)) == (sign == ">") for gene, sign, level in parts]
    return np.any(tests, axis=0) if row.either else np.all(tests, axis=0)


def gates():
    """Search half of scanpy's 700 blood cells, and apply the gates to the other half."""
    import scanpy as sc

    adata, rows = sc.datasets.pbmc68k_reduced().raw.to_adata(), []
    for seed in range(10):
        half = np.random.default_rng(seed).permutation(adata.n_obs) < adata.n_obs / 2
        first, second = adata[half].copy(), adata[~half]
        sj.tl.markers(first, "bulk_labels", n_pairs=3, n_perms=100, progress=False)
        for row in sj.get.markers(first).itertuples():
            inside, passed = (second.obs["bulk_labels"] == row.group), passes(second, row)
            f1 = 2 * (inside & passed).sum() / (inside.sum() + passed.sum())
            rows.append(((first.obs["bulk_labels"] == row.group).sum(), row.f1, f1))
    table = pd.DataFrame(rows, columns=["cells", "reported F1", "F1 in the other half"])
    sizes = pd.cut(table.pop("cells"), [0, 19, 49, 350])
    print(table.groupby(sizes, observed=True).mean().round(2))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for part in sys.argv[1:] or ["speed", "gates"]:
        {"speed": speed, "gates": gates}[part]()
