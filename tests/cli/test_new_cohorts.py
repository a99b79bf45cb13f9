"""The commands validate, predict and markers, and the sections of the help."""

import anndata
import numpy as np
import pandas as pd
import pytest

import sigjeff_bio as sj
from tests.helpers import make_cells, make_cohorts

NEW = "new.tsv --samples new.csv --groupby label"


@pytest.fixture
def cohorts(sigjeff, tmp_path):
    (found, _), (new, _), _ = make_cohorts("plain")
    (tmp_path / "results").mkdir()
    found.write_h5ad(tmp_path / "results/result.h5ad")
    new.to_df().T.to_csv("new.tsv", sep="\t")
    new.obs.to_csv("new.csv")
    return found, new


def test_validate(sigjeff, cohorts, tmp_path):
    found, new = cohorts
    status, out, err = sigjeff(f"validate {NEW} --found results --proven --block batch --out a")
    sj.tl.validate(new, "label", found=found, pairs="proven", block="batch")
    table = sj.get.validation(new)
    assert (status, err) == (0, "")
    assert out.startswith(f"{table['holds'].sum()} of {len(table)} pairs hold")
    np.testing.assert_allclose(pd.read_csv("a/validation.csv")["qval_gain"], table["qval_gain"])
    assert "in a second cohort" in (tmp_path / "a/validation.html").read_text(encoding="utf-8")
    assert len(sj.get.validation(anndata.read_h5ad("a/validation.h5ad"))) == len(table)

    (tmp_path / "paper.csv").write_text("first,second\ng0,g1\n")
    assert "two-sided" in sigjeff(f"validate {NEW} --found paper.csv --out b --no-report")[1]
    line = f"validate {NEW} --found results --pairs paper.csv --out c --no-report"
    assert "1 of 1 pair holds" in sigjeff(line)[1]
    assert "--found-key to one of 'sigjeff'" in sigjeff(f"{line}  --overwrite --found-key x")[2]
    assert (
        "would replace the input"
        in sigjeff(f"validate {NEW} --found a/validation.csv --out a --overwrite")[2]
    )


@pytest.mark.parametrize("genes_in_rows", [True, False])
@pytest.mark.parametrize("n_samples", [1, 7])
def test_predict_needs_no_sheet(sigjeff, cohorts, genes_in_rows, n_samples):
    found, new = cohorts[0], cohorts[1][:n_samples].copy()
    (new.to_df().T if genes_in_rows else new.to_df()).to_csv("one.csv")
    status, _, err = sigjeff("predict one.csv --found results/result.h5ad --out a")
    assert (status, err) == (0, "")
    sj.tl.predict(new, found=found)
    table = pd.read_csv("a/predictions.csv", index_col="sample")
    np.testing.assert_allclose(table["score"][new.obs_names], new.obs["sigjeff_score"])
    weights = pd.read_csv("a/weights.csv", index_col="gene")["weight"]
    intercept = weights.pop("(intercept)")
    np.testing.assert_allclose(new.to_df()[weights.index] @ weights + intercept, table["score"])


def test_markers(sigjeff, tmp_path):
    make_cells().write_h5ad("cells.h5ad")
    line = "markers cells.h5ad --groupby label --group 'CD4/CD25 T' --group B --n-perms 50 --out a"
    status, out, _ = sigjeff(line)
    assert status == 0
    assert "CD3D+ CD8B-" in out
    assert pd.read_csv("a/markers.csv")["group"].unique().tolist() == ["CD4/CD25 T", "B"]
    assert "CD4/CD25 T: CD3D+ CD8B-" in (tmp_path / "a/markers.html").read_text(encoding="utf-8")


def test_the_help_leads_with_the_few_common_options(sigjeff):
    first = sigjeff("run --help")[1].split("What most runs need:")[1].split("\n\n")[0]
    flags = [line.split()[0].strip(",") for line in first.splitlines() if line.startswith("  --")]
    assert set(flags) == {"--samples", "--groupby", "--out", "--counts", "--covariates"}
