import html
import os
import re
import subprocess

import numpy as np
import pytest

import sigjeff_bio as sj
from tests.helpers import make_adata, make_data

HEADLESS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --dump-dom"
)
HOSTILE = "<script>document.title='run'</script><img src=x>"


def page(adata, folder):
    sj.report.write(adata, folder / "report.html")
    return (folder / "report.html").read_text(encoding="utf-8")


def test_the_finding_comes_first_and_omissions_are_told(tmp_path):
    x, y = make_data()
    x[:, 20] = 1
    adata = make_adata(x, y)
    with pytest.warns(sj.SigJEffWarning):
        sj.tl.sigjeff(adata, "label", n_perms=100)
    text = html.unescape(page(adata, tmp_path))
    first, second = re.findall("<p>(.*?)</p>", text)[:2]
    assert first.startswith(f"{len(sj.get.pairs(adata, qval_gain=0.05))} pair has a proven")
    assert second.startswith(f"{len(sj.get.pairs(adata, qval=0.05))} of 10")
    assert "1 gene (constant): 'g20'" in text
    assert "Not run for this contrast: SAM and the cross-validated comparison" in text
    assert {source[:15] for source in re.findall('(?:src|href)="(.*?)"', text)} == {
        "data:image/png;"
    }
    with pytest.raises(sj.InputError, match="overwrite=True"):
        page(adata, tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["report.html"]


@pytest.mark.parametrize(
    ("options", "sentence"),
    [
        ({}, "No pair is significant"),
        ({"n_perms": 0}, "Significance was not assessed"),
        (
            {"numeric": True, "block": "batch"},
            "the trait label in 24 samples, within blocks of batch",
        ),
    ],
)
def test_other_outcomes(tmp_path, options, sentence):
    adata = make_adata(*make_data("noise"), batch=[0, 1] * 12)
    sj.tl.sigjeff(adata, "label", **options)
    assert sentence in page(adata, tmp_path)


def test_a_comparison_of_other_classes_is_not_shown(tmp_path):
    adata = make_adata(*make_data(), other=[0, 1] * 12)
    options = {
        "methods": "sigjeff",
        "classifiers": "lda",
        "n_repeats": 1,
        "protocol": "select_once",
    }
    sj.tl.compare(adata, "label", n_perms=0, **options)
    for groupby in ("label", "other"):
        sj.tl.sigjeff(adata, groupby, n_perms=0)
        assert ("select_once (optimistic)" in page(adata, tmp_path / groupby)) == (
            groupby == "label"
        )


@pytest.mark.browser
def test_names_stay_text_in_a_browser(tmp_path):
    x, y = make_data(n_genes=4)
    adata = make_adata(x, np.where(y, HOSTILE, "b"))
    adata.var_names = [HOSTILE, "$x_$", "{{ 7 * 7 }}", "a&amp;b"]
    sj.tl.sigjeff(adata, "label", n_perms=30)
    page(adata, tmp_path)
    flags = HEADLESS.split() + (["--no-sandbox"] if os.geteuid() == 0 else [])
    profile, address = (
        f"--user-data-dir={tmp_path / 'profile'}",
        (tmp_path / "report.html").as_uri(),
    )
    dom = subprocess.run(
        ["chromium", *flags, profile, address], capture_output=True, text=True, timeout=120
    ).stdout
    assert "<script" not in dom
    assert dom.count("<img") == 4
    assert set(adata.var_names) <= {
        html.unescape(cell) for cell in re.findall("<td>(.*?)</td>", dom)
    }
