"""Each vignette runs, prints the numbers that are stored in it, and quotes no others."""

import re

import nbformat
import pytest

from scripts.run_vignettes import FOLDER, R_VIGNETTE, knit, run_notebook

NEEDS = {"2_gbm_idh1": [pytest.mark.r, pytest.mark.gbm], "7_python_and_r": [pytest.mark.r]}
NEEDS |= dict.fromkeys(["5_single_cell", "8_survival"], (pytest.mark.studies,))
FROM_THE_PAPER = {"2_gbm_idh1": {"11338", "4280"}}


def numbers(text):
    plain = re.sub(r"(?<=\d),(?=\d{3}\b)", "", text)
    return re.findall(r"(?<![\w.])-?\d+(?:\.\d+)?(?:e-?\d+)?(?!\w)", plain)


def body(notebook):
    end = next(k for k, cell in enumerate(notebook.cells) if cell.source.endswith("## Versions"))
    return notebook.cells[: end + 1]


def outputs(notebook):
    return [output for cell in body(notebook) for output in cell.get("outputs", [])]


def printed(notebook):
    texts = (
        o.get("text") or o["data"]["text/plain"]
        for o in outputs(notebook)
        if o.get("name") != "stderr"
    )
    return numbers("\n".join(text for text in texts if not text.startswith("<Figure")))


def n_figures(notebook):
    return sum("image/png" in output.get("data", {}) for output in outputs(notebook))


@pytest.mark.parametrize(
    "path",
    [
        pytest.param(p, id=p.stem, marks=NEEDS.get(p.stem, ()))
        for p in sorted(FOLDER.glob("*.ipynb"))
    ],
)
def test_notebook(path):
    stored, fresh = nbformat.read(path, as_version=4), run_notebook(path)
    assert not [output["text"] for output in outputs(stored) if output.get("name") == "stderr"]
    assert printed(fresh) == printed(stored)
    assert n_figures(fresh) == n_figures(stored) > 0

    prose, code = (
        numbers("\n".join(cell.source for cell in body(stored) if cell.cell_type == kind))
        for kind in ("markdown", "code")
    )
    assert set(prose) - {*code, *printed(fresh)} == FROM_THE_PAPER.get(path.stem, set())


@pytest.mark.r
def test_r_markdown(tmp_path):
    fresh, stored = knit(tmp_path), R_VIGNETTE.read_text(encoding="utf-8")
    assert numbers(fresh.split("## Versions")[0]) == numbers(stored.split("## Versions")[0])
