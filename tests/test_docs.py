"""The examples that the README and the manual give in full do run."""

import re

import pytest

from tests.helpers import ROOT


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
