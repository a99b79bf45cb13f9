"""Data and checks that several test files use."""

import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
from anndata import AnnData
from scipy import sparse

import sigjeff_bio as sj
from sigjeff_bio.core import Design, draw
from sigjeff_bio.datasets import _gbm
from sigjeff_bio.datasets._files import own_copy

# Even without a dashboard a scheduler serves pages, by default on a port that all would share.
PRIVATE_CLUSTER = {
    "host": "127.0.0.1",
    "scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"},
}
ROOT = Path(__file__).parent.parent
DESIGNS = ("plain", "trait", "block", "covariates", "both")
CELL_TYPES = ["B", "CD4/CD25 T", "CD8 T", "Monocyte", "NK"]
KINDS = ("noise", "signal", "factor", "duplicates", "discrete", "sparse")


def make_adata(x, y, **obs):
    return AnnData(
        x,
        obs=pd.DataFrame({"label": y, **obs}, index=[f"s{k}" for k in range(len(y))]),
        var=pd.DataFrame(index=[f"g{k}" for k in range(x.shape[1])]),
    )


def make_data(kind="signal", n_samples=24, n_genes=21, seed=0):
    rng = np.random.default_rng(seed)
    y = rng.permutation(np.arange(n_samples) < 0.45 * n_samples).astype(int)
    x = rng.standard_normal((n_samples, n_genes))
    if kind == "factor":
        x += rng.standard_normal((n_samples, 2)) @ rng.standard_normal((2, n_genes)) * 2
    if kind != "noise":
        x[:, : n_genes // 3] += y[:, None] * rng.uniform(-3, 3, n_genes // 3)
    if kind == "duplicates":
        x = x[:, rng.integers(max(n_genes // 3, 2), size=n_genes)] * rng.choice(
            [1, -2, 0.3], n_genes
        )
    if kind in ("discrete", "sparse"):
        x = (x > (0 if kind == "discrete" else 1.7)) * 1.0
        flat = np.flatnonzero(np.ptp(x, axis=0) == 0)
        rows = rng.integers(n_samples, size=len(flat))
        x[rows, flat] = 1 - x[rows, flat]
    return x, y


def make_study(design, n_samples=45, n_genes=30, seed=0):
    """An AnnData with hidden partners, the options for ``design``, and its linear model's terms."""
    rng = np.random.default_rng(seed)
    batch, age = np.arange(n_samples) % 3, rng.normal(50, 9, n_samples)
    sex = rng.choice(["f", "m"], n_samples)
    trait = rng.exponential(size=n_samples) + (age - 50) / 25 + batch / 6
    y = trait if design == "trait" else (trait > np.quantile(trait, 0.65)).astype(int)
    x = rng.standard_normal((n_samples, n_genes)) + np.outer(age / 20, rng.normal(size=n_genes))
    x[:, 1:8:2] = np.exp(x[:, 1:8:2] / 3)
    own = np.outer(y / y.std(), [0.9, 0.7, -0.5, 0.4]) + 0.4 * rng.standard_normal((n_samples, 4))
    x[:, 0:8:2] = x[:, 1:8:2] / x[:, 1:8:2].std(axis=0) + own
    options, terms = {"numeric": design == "trait"}, [np.ones(n_samples)]
    if design in ("block", "both"):
        options["block"], terms = "batch", [batch == k for k in range(3)]
    if design in ("covariates", "both"):
        options["covariates"], terms = ["age", "sex"], [*terms, age, sex == "m"]
    adata = make_adata(x, y, batch=batch, age=age, sex=sex)
    return adata, options, np.column_stack(terms).astype(float)


def make_cohorts(design, n_samples=60, seed=0):
    """A searched and a new cohort of one population, each with its terms; and the options."""
    both, options, terms = make_study(design, 2 * n_samples, seed=seed)
    found, new = (both[part].copy() for part in (slice(n_samples), slice(n_samples, None)))
    new.obs_names = found.obs_names
    sj.tl.sigjeff(found, "label", n_perms=0, progress=False, **options)
    return (found, terms[:n_samples]), (new, terms[n_samples:]), options


def make_cells(n_cells=400, n_genes=40):
    """Sparse cells, in which only a negative partner tells CD4 from CD8 T cells."""
    rng = np.random.default_rng(0)
    types = rng.integers(len(CELL_TYPES), size=n_cells)
    rates = np.full((len(CELL_TYPES), n_genes), 0.2)
    rates[:, :5] = 0.02
    rates[0, 2] = rates[1:3, 0] = rates[2, 1] = rates[3, 3] = rates[4, 4] = 0.95
    x = (rng.random((n_cells, n_genes)) < rates[types]) * rng.uniform(1, 3, (n_cells, n_genes))
    adata = make_adata(
        sparse.csr_matrix(x),
        pd.Categorical.from_codes(types, CELL_TYPES),
        batch=rng.integers(3, size=n_cells),
        age=rng.normal(size=n_cells),
    )
    adata.var_names = ["CD3D", "CD8B", "CD79A", "LYZ", "NKG7", *adata.var_names[5:]]
    return adata


def make_donors(n_donors, paired=False, effect=2, seed=0):
    """Logged cells in a mixed order, with unequal numbers from donors who differ."""
    rng = np.random.default_rng(seed)
    donor = rng.permutation(np.repeat(np.arange(n_donors), rng.integers(12, 40, n_donors)))
    y = rng.integers(2, size=len(donor)) if paired else donor % 2
    x = rng.normal(0, 0.5, (n_donors, 20))[donor] + rng.standard_normal((len(donor), 20))
    x[:, :2] += effect * y[:, None]
    names, age = [f"d{k}" for k in donor], rng.normal(50, 9, n_donors)[donor]
    return make_adata(x, y, donor=names, age=age, site=np.where(donor % 4 < 2, "a", "b"))


def make_patients(n_samples=90, seed=0):
    """Survival with tied times. Of the genes, only the difference of g0 and g1 matters."""
    rng = np.random.default_rng(seed)
    age, site = rng.normal(60, 8, n_samples), rng.choice(["a", "b", "c"], n_samples)
    stage = rng.choice(["early", "late"], n_samples)
    x = rng.standard_normal((n_samples, 24)) + np.outer(age / 20, rng.normal(size=24)) + 8
    x[:, 1] = x[:, 0] + 0.5 * rng.standard_normal(n_samples)
    risk = np.exp(2.5 * (x[:, 1] - x[:, 0]) + (age - 60) / 15 + (stage == "late") + (site == "a"))
    death, last_seen = rng.exponential(30 / risk), rng.uniform(0, 80, n_samples)
    obs = {"died": death <= last_seen, "age": age, "site": site, "stage": stage}
    adata = make_adata(x, np.floor(np.minimum(death, last_seen)), **obs)
    adata.obs = adata.obs.rename(columns={"label": "months"})
    return adata


def make_atlas():
    """Counts of ten donors. Only in B cells does the label matter, and few donors have NK cells."""
    rng = np.random.default_rng(0)
    donor, kind = (
        rng.integers(10, size=1500),
        rng.choice(["B", "T/<i>", "NK"], 1500, p=[0.5, 0.49, 0.01]),
    )
    rates = rng.lognormal(1, 0.2, (10, 40))[donor]
    rates[(donor % 2 == 1) & (kind == "B"), 0] *= 30
    obs = {
        "donor": [f"d{k}" for k in donor],
        "type": kind,
        "age": 40 + donor,
        "depth": rng.random(1500),
    }
    return make_adata(
        sparse.csr_matrix(rng.poisson(rates)), np.where(donor % 2, "ill", "well"), **obs
    )


def blocks_of(adata, options):
    return adata.obs["batch"].to_numpy() * ("block" in options)


def run(x, y, **options):
    adata = make_adata(x, y)
    sj.tl.sigjeff(adata, "label", **options)
    return sj.get.pairs(adata)


def positions(pairs):
    """Each pair's two columns, the lower first."""
    both = zip(pairs["gene_1"], pairs["gene_2"], strict=True)
    return [tuple(sorted(int(name[1:]) for name in pair)) for pair in both]


def columns_of(pairs):
    """Each pair's two columns, gene 1 first."""
    return pairs[["gene_1", "gene_2"]].map(lambda name: int(name[1:])).to_numpy(int)


def permutations_of(y, n_perms, blocks=None, seed=0, covariates=None, flip_signs=False):
    """The centred responses that a call with this seed uses."""
    blocks = np.zeros(len(y), int) if blocks is None else blocks
    design, rng = Design.of(blocks, covariates), np.random.default_rng(seed)
    labellings = draw(np.asarray(y, float), design, n_perms, rng, flip_signs)
    return labellings.values(slice(None))


def assert_expected_pairs(pairs, name):
    expected = pd.read_csv(ROOT / "tests" / "expected" / name)
    found = pairs.sort_values("mahalanobis", ascending=False).head(len(expected))
    assert found["gene_1"].tolist() == expected["gene_1"].tolist()
    assert found["gene_2"].tolist() == expected["gene_2"].tolist()
    numbers = ["mahalanobis", "t_1", "t_2"]
    np.testing.assert_allclose(found[numbers], expected[numbers], rtol=0, atol=1e-9)


def gbm_folder():
    return own_copy(_gbm._REMOTES[0]).parent


def rscript(code, *arguments, folder):
    """Run code in an R of its own, and return what it prints."""
    script = Path(folder) / "script.R"
    script.write_text(code, encoding="utf-8")
    command = ["Rscript", "--vanilla", script, *map(str, arguments)]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout
