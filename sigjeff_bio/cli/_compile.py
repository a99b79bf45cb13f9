import warnings
from typing import Any

import click

from ._command import StrictCommand


@click.command("compile", cls=StrictCommand)
def compile_kernels() -> None:
    """Compile the search now, so that the first analysis need not. Run it after installing."""
    import numpy as np
    from anndata import AnnData
    from scipy import sparse

    from .. import pp, tl

    # Each kernel is compiled and kept on its first use, so small made-up analyses use them all.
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
    click.echo("The search is compiled.")
