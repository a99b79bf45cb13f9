import warnings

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
    counts = rng.poisson(rng.gamma(1, 20, 30), (600, 30)).astype(np.float32)
    obs = {"group": np.arange(600) % 2 == 0, "donor": (np.arange(600) % 20).astype(str)}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for values in (counts, sparse.csr_matrix(counts)):
            cells = AnnData(values.copy(), obs)
            samples = pp.pseudobulk(cells, "donor")
            pp.normalize_counts(samples)
            tl.markers(cells, "group", n_perms=20, progress=False)
            for adata in (samples, cells):
                for window, k in ((5, None), (None, 2), (None, None)):
                    tl.sigjeff(
                        adata, "group", n_perms=20, window=window, neighbors=k, progress=False
                    )
    click.echo("The search is compiled.")
