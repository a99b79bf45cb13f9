"""The examples that the README and the manual give in full do run."""

import re

import numpy as np
import pytest

from tests.helpers import ROOT, positions, run


def run_example(page):
    blocks = re.findall(
        r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL
    )
    (example,) = (block for block in blocks if "import sigjeff_bio" in block)
    exec(example, variables := {})
    return variables


def test_the_readme(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_example("README.md")
    assert "pairs are significant" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_pipeline():
    assert run_example("docs/designs.md")["accuracy"].mean() == pytest.approx(0.93, abs=0.07)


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
