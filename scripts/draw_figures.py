"""Draw the pictures of the README and of the page on the method."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import sigjeff_bio as sj

DOCS = Path(__file__).parent.parent / "docs"


def draw_partition(ax, adata, n_pairs=4):
    """The score of every pair of a few genes, and the order in which the search takes them."""
    pairs = sj.get.pairs(adata, n_pairs, sort_by="mahalanobis")
    chosen = adata[:, sorted(pairs[["gene_1", "gene_2"]].to_numpy().ravel())]
    x, y = chosen.X.toarray(), chosen.obs["leukemia"] == "AML"
    difference = x[y].mean(axis=0) - x[~y].mean(axis=0)
    pooled = sum((part.sum() - 1) * np.cov(x[part].T) for part in (y, ~y)) / (len(y) - 2)
    scores = np.full(pooled.shape, np.nan)
    for both in map(list, zip(*np.tril_indices(len(scores), -1), strict=True)):
        weights = np.linalg.solve(pooled[np.ix_(both, both)], difference[both])
        scores[tuple(both)] = weights @ difference[both]
    image = ax.imshow(scores[1:, :-1], cmap="Blues", vmin=0, aspect="auto")
    ax.figure.colorbar(image, ax=ax, label="Mahalanobis statistic", shrink=0.7)
    for step, pair in enumerate(pairs[["gene_1", "gene_2"]].to_numpy(), 1):
        column, row = sorted(chosen.var_names.get_indexer(pair))
        ring = {"boxstyle": "circle", "facecolor": "white"}
        ax.text(column, row - 1, step, ha="center", va="center", bbox=ring)
    names = chosen.var["symbol"].tolist()
    ax.set_xticks(range(len(names) - 1), names[:-1], rotation=90)
    ax.set_yticks(range(len(names) - 1), names[1:])
    ax.spines[:].set_visible(False)


if __name__ == "__main__":
    golub, pickrell = sj.datasets.golub(), sj.datasets.pickrell()
    sj.pp.normalize_counts(pickrell)
    sj.tl.sigjeff(golub, "leukemia")
    sj.tl.sigjeff(pickrell, "gender")

    sj.pp.prepare_like(montgomery := sj.datasets.montgomery(), pickrell)
    sj.tl.validate(montgomery, "gender", found=pickrell, pairs="proven")
    figure, both = plt.subplots(1, 2, figsize=(9.4, 4.5), layout="constrained")
    sj.pl.validated_pair(
        montgomery, sj.get.validation(montgomery)["partner_adds"].argmax() + 1, ax=both
    )
    figure.savefig(DOCS / "pair.png", dpi=110)

    figure = plt.figure(figsize=(13, 4.7), layout="constrained")
    titles = "A. Score two genes together", "B. Take the best free pair", "C. Compare with shuffles"
    axes = []
    for part, title in zip(figure.subfigures(1, 3, wspace=0.05), titles, strict=True):
        part.suptitle(title, weight="bold")
        axes.append(part.subplots())
    sj.pl.pair(pickrell, "TXLNG", "PSMB10", ax=axes[0])
    draw_partition(axes[1], golub)
    sj.pl.null(golub, ax=axes[2])
    figure.savefig(DOCS / "method.png", dpi=100)
