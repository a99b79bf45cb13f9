"""Put the genes in clusters of like genes, all of one size. This affects speed only.

Like genes have about the same c with any other gene, and also about the same r. So the ranges of
the two rule out most clusters as a whole, however high c is.

Genes are first put in families, each around a centre. Those that follow it closely have a high c
with some genes, but little range in r. Those that follow it loosely stray in r, but have no high c.
A cluster that mixed the two could seldom be ruled out, so a family is cut up by that closeness.
"""

from functools import partial

import numpy as np
from scipy import sparse

from ..runtime import Runner, kernel, slices
from ._lanes import LANES

MOST_CLUSTERS = 1024  # every gene has a range with each, so this bounds the memory
_FAMILY = 256  # genes; the quickest size on real studies
_GENES_PER_TASK = 1024


def cluster_size(n_genes: int) -> int:
    return LANES * max(-(-n_genes // (LANES * MOST_CLUSTERS)), 1)


def count_clusters(n_genes: int, size: int) -> int:
    return -(-n_genes // size)


def cluster(vectors: np.ndarray, n_rounds: int, runner: Runner) -> tuple[np.ndarray, np.ndarray]:
    """The genes, cluster after cluster, and the signs that turn them toward their centres.

    This is k-means for lines through the origin, on ``vectors``: genes x features, in float32. As
    families fill up, the genes that fitted best in the last round choose first. Only the last
    family can be short.
    """
    n_genes = len(vectors)
    sizes = np.bincount(np.arange(n_genes) // _FAMILY)
    turns = np.random.default_rng(0).permutation(n_genes)
    centres = vectors[turns[: len(sizes)]]
    family_of, lengths = np.zeros(n_genes, np.int64), np.zeros(n_genes, np.float32)
    for _ in range(n_rounds):
        lines = centres / np.maximum(np.linalg.norm(centres, axis=1, keepdims=True), 1e-30)
        room, groups = sizes.copy(), [turns[part] for part in slices(n_genes, _GENES_PER_TASK)]
        products = runner.map(partial(_lengths_along, lines, vectors), groups)
        for genes, along in zip(groups, products, strict=True):
            _choose(genes, along, room, family_of, lengths)
        centres = sparse.csr_array((lengths, (family_of, np.arange(n_genes)))) @ vectors
        turns = np.argsort(-np.abs(lengths))
    order = np.lexsort((-np.abs(lengths), _places_in_tour(lines)[family_of]))
    return order, np.where(lengths[order] < 0, -1, 1).astype(np.float32)


def _lengths_along(lines: np.ndarray, vectors: np.ndarray, genes: np.ndarray) -> np.ndarray:
    return vectors[genes] @ lines.T


def _places_in_tour(lines: np.ndarray) -> np.ndarray:
    """Put like families side by side, so that a search reads memory in few places.

    The tour goes backward from the last family, each time to the nearest that is left.
    """
    nearness, places, at = np.abs(lines @ lines.T), np.empty(len(lines), np.int64), len(lines) - 1
    for place in reversed(range(len(lines))):
        places[at], nearness[:, at] = place, -1
        at = int(nearness[at].argmax())
    return places


@kernel
def _choose(
    genes: np.ndarray,
    along: np.ndarray,
    room: np.ndarray,
    family_of: np.ndarray,
    lengths: np.ndarray,
) -> None:
    """Let each of ``genes`` take a place in the nearest family that has ``room``, which shrinks.

    ``along`` is those genes x families: their lengths along each centre. Writes their places in
    ``family_of``, and in ``lengths`` the length along the chosen one.
    """
    for row, gene in enumerate(genes):
        best, longest = 0, np.float32(-1)
        for k, length in enumerate(along[row]):
            if abs(length) > longest and room[k]:
                best, longest = k, abs(length)
        family_of[gene], lengths[gene], room[best] = best, along[row, best], room[best] - 1
