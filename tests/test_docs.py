"""Every block of code in the README and the manual runs, but for those that install something."""

import re
import shlex
import subprocess
import sys
from contextlib import ExitStack
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from anndata import AnnData

import sigjeff_bio as sj
from sigjeff_bio.cli import main
from tests.helpers import PRIVATE_CLUSTER, ROOT, positions, run

pytestmark = pytest.mark.filterwarnings("ignore::sigjeff_bio.SigJEffWarning")

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
NOT_CODE = {"text", "{toctree}", "{eval-rst}", "{include}"}
INSTALLS = re.compile(
    r"make |sudo apt-get |(conda|pip) install |install\.packages\(|(sigjeff::)?sigjeff_setup\("
)
NEEDS_R = {("python", "comparison.md")}

# What the examples in R take for granted, from the files of the fixture ``folder``.
R_OBJECTS = """
library(sigjeff)
counts <- as.matrix(read.delim("counts.tsv", row.names = 1))
x <- as.matrix(read.delim("expression.tsv", row.names = 1))
samples <- read.csv("samples.csv", row.names = 1, stringsAsFactors = TRUE)
condition <- samples$condition
se <- SummarizedExperiment::SummarizedExperiment(list(logcounts = x), colData = samples)
delayedAssign("dds", DESeq2::DESeqDataSetFromMatrix(counts, samples, ~ batch + condition))
"""


def blocks_of(page):
    text = page.read_text(encoding="utf-8")
    return re.findall(r"^ *```(\S*)[^\n]*\n(.*?)^ *```$", text, re.DOTALL | re.MULTILINE)


def lines_of(page, language):
    code = "".join(block for kind, block in blocks_of(page) if kind == language)
    return [line for line in code.replace("\\\n", "").splitlines() if not INSTALLS.match(line)]


def pages_with(language):
    return [
        pytest.param(p, id=p.name, marks=[pytest.mark.r] * ((language, p.name) in NEEDS_R))
        for p in PAGES
        if any(lines_of(p, language))
    ]


def cohort(seed):
    """Counts, with every gene and column that an example names."""
    rng, n = np.random.default_rng(seed), 48
    ill = np.arange(n) % 2
    status = np.where(ill, "tumour", "normal")
    obs = dict.fromkeys(["status", "condition", "tissue", "leukemia"], status) | {
        "patient": [f"p{k // 2}" for k in range(n)],
        "cell_type": np.where(ill, "CD4 T", "B"),
        "age": rng.normal(60, 8, n),
        "months": rng.exponential(30 - 20 * ill),
        "died": rng.random(n) < 0.7,
    }
    obs |= {name: rng.choice(["a", "b"], n) for name in ("sex", "batch", "site", "stage")}
    genes = ["CD79B", "CD3D", "MPO", "CD33", *(f"G{k}" for k in range(76))]
    levels = rng.normal(7, 0.5, (n, len(genes)))
    levels[:, :6] += np.outer(ill, [1, -1] * 3)
    return AnnData(
        rng.poisson(2**levels).astype(float),
        obs=pd.DataFrame(obs, index=[f"s{k}" for k in range(n)]),
        var=pd.DataFrame({"symbol": genes}, index=genes),
    )


def logged(seed):
    adata = cohort(seed)
    adata.X = np.log2(adata.X + 1)
    return adata


def sigjeff(line):
    program, *arguments = shlex.split(line, comments=True)
    assert program == "sigjeff"
    with pytest.raises(SystemExit) as stopped:
        main(arguments)
    assert not stopped.value.code, line


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working directory, with the files that the examples read."""
    monkeypatch.chdir(tmp_path)
    found, new = logged(0), cohort(1)
    for name, adata in {"counts": cohort(0), "expression": found, "new": new}.items():
        adata.to_df().T.to_csv(f"{name}.tsv", sep="\t")
    for name, adata in {"samples": found, "clinical": found, "new": new}.items():
        adata.obs.to_csv(f"{name}.csv")
    found.write_h5ad("cells.h5ad")
    return tmp_path


@pytest.fixture
def local_slurm(monkeypatch):
    """Workers in this process stand in for SLURM's jobs."""
    from distributed import LocalCluster

    class Jobs(LocalCluster):
        # Takes SLURM's keyword. It must really scale: closing retires the workers through it.
        def scale(self, jobs):
            return super().scale(jobs)

    with ExitStack() as stack:

        def start(**_):
            options = {"protocol": "tcp://", **PRIVATE_CLUSTER}
            jobs = Jobs(n_workers=0, threads_per_worker=1, processes=False, **options)
            return stack.enter_context(jobs)

        monkeypatch.setitem(sys.modules, "dask_jobqueue", SimpleNamespace(SLURMCluster=start))
        yield


@pytest.fixture(scope="module")
def r_environment(tmp_path_factory):
    from scripts.run_vignettes import install_r_package  # which needs the tools for notebooks

    return install_r_package(tmp_path_factory.mktemp("library"))


def test_no_block_is_of_a_kind_that_no_test_runs():
    kinds = {kind for page in PAGES for kind, _ in blocks_of(page)}
    assert kinds - NOT_CODE == {"python", "bash", "r"}


@pytest.mark.usefixtures("local_slurm")
@pytest.mark.parametrize("page", pages_with("python"))
def test_python(page, folder):
    import scanpy as sc

    adata = logged(0)
    sj.tl.sigjeff(adata, "status")
    variables = {"sj": sj, "sc": sc, "adata": adata, "new": logged(1)}
    variables["interactions"] = [("CD79B", "CD3D"), ("MPO", "CD33")]
    if page.name == "README.md":
        variables = {}  # its example must stand alone
    exec("\n".join(lines_of(page, "python")), variables)

    if page.name == "README.md":
        assert "pairs are significant" in (folder / "report.html").read_text(encoding="utf-8")
    if page.name == "designs.md":
        assert variables["accuracy"].mean() == pytest.approx(0.93, abs=0.07)


@pytest.mark.usefixtures("folder")
@pytest.mark.parametrize("page", pages_with("bash"))
def test_shell(page):
    lines = list(filter(None, lines_of(page, "bash")))
    if "--found results" in lines[0]:
        sigjeff(
            "sigjeff run counts.tsv --samples samples.csv --groupby status --counts --out results"
        )
    for line in lines:
        sigjeff(line)


@pytest.mark.r
@pytest.mark.parametrize("page", pages_with("r"))
def test_r(page, folder, r_environment):
    (folder / "script.R").write_text(R_OBJECTS + "\n".join(lines_of(page, "r")), encoding="utf-8")
    command = ["Rscript", "--vanilla", "script.R"]
    done = subprocess.run(command, env=r_environment, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


def test_the_small_search_of_the_architecture_page():
    correlations = np.eye(5)  # of the trait, then of A to D
    correlations[0, 1:] = correlations[1:, 0] = 0.5, 0.4, -0.2, 0.3
    correlations[2, 3] = correlations[3, 2] = 0.6
    noise = np.random.default_rng(0).standard_normal((20, 5))
    values = np.linalg.qr(noise - noise.mean(axis=0))[0] @ np.linalg.cholesky(correlations).T
    found = run(values[:, [1, 2, 3, 4, 4, 4]], values[:, 0], numeric=True, n_perms=0)
    assert positions(found) == [(1, 2), (0, 3), (4, 5)]
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    assert all(f"| {r2:.4g} |" in page for r2 in found["r_squared"])
