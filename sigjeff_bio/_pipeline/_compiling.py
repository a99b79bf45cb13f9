"""Compile the kernels ahead of the first analysis."""

import warnings
from typing import Any

import numpy as np
from anndata import AnnData
from scipy import sparse

from .. import pp, tl


def compile_kernels() -> None:
    """A kernel is compiled and kept on its first use, so this runs small made-up analyses."""
    rng = np.random.default_rng(0)
    counts, cell = rng.poisson(rng.gamma(1, 20, 30), (600, 30)).astype(np.float32), np.arange(600)
    obs = {"donor": (cell % 40).astype(str), "type": (cell % 8).astype(str), "sick": cell % 2 == 0}
    obs["time"] = rng.exponential(1, 600)
    quick: dict[str, Any] = {"n_perms": 20, "progress": False}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for values in (counts, sparse.csr_matrix(counts)):
            cells = AnnData(values.copy(), obs)
            samples = pp.pseudobulk(cells, "donor")
            pp.normalize_counts(samples)
            tl.sigjeff(samples, "sick", window=5, **quick)
            tl.sigjeff(samples, "sick", neighbors=2, **quick)
            tl.sigjeff(cells, "sick", **quick)
            tl.markers(cells, "type", **quick)
            tl.sigjeff(cells, "time", event="sick", **quick)
