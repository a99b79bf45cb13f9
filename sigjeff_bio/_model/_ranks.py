"""Put one sample on the discovery's scale by the order of its values alone."""

from dataclasses import dataclass

import numpy as np

from .._input import Matrix

# Genes among which a value is ranked. More lower the error no further, and lengthen the file.
MOST_ANCHORS = 1000


@dataclass(frozen=True)
class Anchors:
    """Genes that span all levels. A value's rank among theirs is looked up in ``profile``."""

    genes: np.ndarray  # positions, in ascending order of their means
    profile: np.ndarray  # the discovery's mean of each sample's sorted values of those

    @classmethod
    def of(cls, matrix: Matrix, eligible: np.ndarray) -> "Anchors":
        """Chosen evenly over the levels of the ``eligible`` positions. No label is used."""
        totals = sum(values.sum(axis=0) for _, values in matrix.of_genes(eligible).chunks())
        steps = np.linspace(0, len(eligible) - 1, min(len(eligible), MOST_ANCHORS))
        genes = eligible[np.argsort(totals, kind="stable")[steps.round().astype(int)]]
        chunks = matrix.of_genes(genes).chunks()
        profile = np.sum([np.sort(values).sum(axis=0) for _, values in chunks], axis=0)
        return cls(genes, profile / matrix.shape[0])

    def aligned(self, values: np.ndarray, anchors: Matrix, present: np.ndarray) -> np.ndarray:
        """``values``, samples x genes, on the scale of the profile.

        ``anchors`` has the same samples, and those of the genes that are ``present``. An absent
        gene takes its own step of the profile with it, so that the other ranks keep their levels.
        Tied values share their middle rank.
        """
        aligned, profile = np.full(values.shape, np.nan), self.profile[present]
        for run, chunk in anchors.chunks():
            for own, theirs, result in zip(values[run], chunk, aligned[run], strict=True):
                if len(ordered := np.sort(theirs[known := np.isfinite(theirs)])) > 1:
                    ranks = ordered.searchsorted(own, "left") + ordered.searchsorted(own, "right")
                    result[:] = np.interp((ranks - 1) / 2, np.arange(len(ordered)), profile[known])
        return np.where(np.isnan(values), np.nan, aligned)
