"""What the partner columns, best partners, neighbors and covariates cost, and counts to a report.

python benchmarks/extras.py
"""

import subprocess
import sys
import tempfile
import warnings
from functools import partial

import numpy as np
from common import expression, in_new_process, search, seconds, side_by_side, stage_seconds, warm_up
from scale import cells

import sigjeff_bio as sj
from sigjeff_bio.datasets._files import shipped

warnings.simplefilter("ignore", sj.SigJEffWarning)


def with_covariates(adata):
    names = [f"covariate_{k}" for k in range(5)]
    adata.obs[names] = np.random.default_rng(3).standard_normal((adata.n_obs, 5))
    return names


def gene_case(kind):
    adata = expression(kind, 20_000)
    gene, names = adata.var_names[0], with_covariates(adata)
    actions = {
        "default": lambda: search(adata),
        "neighbors=5": lambda: search(adata, neighbors=5),
        "five covariates": lambda: search(adata, covariates=names),
        "unequal_variance": lambda: search(adata, unequal_variance=True),
        "partners": lambda: sj.tl.partners(adata, "group", gene, progress=False),
    }
    warm_up()
    search(expression(kind, 6000), n_perms=32, neighbors=5)
    times = zip(actions, side_by_side(list(actions.values())), strict=True)
    return kind, *(f"{name} {time:.2f} s" for name, time in times), *stage_seconds(adata, 1)


def cell_case():
    search(cells(3000), n_perms=32)
    adata = cells(100_000)
    names = with_covariates(adata)
    adjusted = seconds(lambda: search(adata, covariates=names), 1)
    return "100,000 cells", *stage_seconds(adata, 2), f"five covariates {adjusted:.2f} s"


def command_case():
    files = shipped("pickrell_counts.csv.gz"), "--samples", shipped("pickrell_samples.csv")
    options = "--groupby=gender", "--counts", "--gene-symbols=symbol", "--overwrite", "--out"
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "sigjeff_bio", "run", *files, *options, folder]
        run = partial(subprocess.run, check=True, capture_output=True)
        whole, bare = side_by_side(
            [partial(run, command), partial(run, [*command, "--no-forecast"])]
        )
    return "Pickrell, from counts to the report", f"{whole:.1f} s", f"no forecast {bare:.1f} s"


if __name__ == "__main__":
    for kind in ("ar1", "strong"):
        in_new_process(gene_case, kind)
    in_new_process(cell_case)
    in_new_process(command_case)
