"""The commands validate, predict and markers, and the sections of the help."""

import anndata
import numpy as np
import pandas as pd
import pytest

import sigjeff_bio as sj
from tests.helpers import make_cells, make_cohorts, make_patients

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


def write_counts(adata, name):
    counts = np.random.default_rng(0).poisson(2 ** (8 + adata.X / 3))
    adata = anndata.AnnData(counts, adata.obs, adata.var[[]])
    adata.to_df().T.to_csv(f"{name}.tsv", sep="\t")
    adata.obs.to_csv(f"{name}.csv")
    return adata


def test_the_discoverys_preparation_is_repeated_where_it_is_needed(sigjeff, cohorts):
    found, new = write_counts(cohorts[0], "old"), write_counts(cohorts[1], "new")
    sigjeff(
        "run old.tsv --samples old.csv --groupby label --counts --min-count 200 --out r "
        "--no-report --n-perms 0"
    )
    for adata in (found, new):
        sj.pp.normalize_counts(adata, min_count=200)
    with pytest.warns(sj.SigJEffWarning, match="depth goes with the label"):
        sj.tl.sigjeff(found, "label", n_perms=0)
    sj.tl.predict(new, found=found)
    new.to_df().T.to_csv("logged.tsv", sep="\t")
    anndata.AnnData(
        np.log1p(new.layers["counts"]),
        new.obs[[]],
        new.var[[]],
        layers={"counts": new.layers["counts"]},
    ).write_h5ad("both.h5ad")
    for given, repeats in (
        ("new.tsv", True),
        ("new.tsv --counts", False),
        ("logged.tsv", False),
        ("both.h5ad", True),
    ):
        status, out, err = sigjeff(f"predict {given} --found r --out p --overwrite")
        assert (status, err) == (0, "")
        assert ("The counts became TMM" in out.partition("As for the discovery: ")[2]) == repeats
        np.testing.assert_allclose(
            pd.read_csv("p/predictions.csv")["score"], new.obs["sigjeff_score"]
        )
    assert "As for the discovery" in sigjeff(f"validate {NEW} --found r --out v --no-report")[1]
    assert "look like raw counts" in sigjeff("predict new.tsv --found r --out q --as-is")[2]


def test_the_discoverys_layer_is_taken_again(sigjeff, cohorts):
    found, new = cohorts
    sj.tl.predict(expected := new.copy(), found=found)
    for adata, name in ((found, "old"), (new, "new")):
        adata.layers["vst"], adata.X = adata.X.copy(), -adata.X
        adata.write_h5ad(f"{name}.h5ad")
    sigjeff("run old.h5ad --groupby label --layer vst --out r --no-report --n-perms 0")
    status, out, err = sigjeff("predict new.h5ad --found r --out p")
    assert (status, err) == (0, "")
    assert "from the layer 'vst'" in out
    np.testing.assert_allclose(
        pd.read_csv("p/predictions.csv")["score"], expected.obs["sigjeff_score"]
    )


@pytest.mark.parametrize(
    "above",
    [
        "",
        "first,second\n",
        "Table S2. Top pairs\ngene_1,gene_2\n",
        "Table S2. Top pairs,\n\nA,B\n",
        "Table S2, top pairs\nGene A,Gene B\n",
        "Supplement\nA second title\n",
    ],
)
def test_titles_and_headers_are_not_pairs(sigjeff, cohorts, tmp_path, above):
    (tmp_path / "paper.csv").write_text(f"{above}g0,g1\ng2,g3\n")
    status, _, err = sigjeff(f"validate {NEW} --found paper.csv --out a --no-report")
    assert (status, err) == (0, "")
    assert pd.read_csv("a/validation.csv")["gene_2"].tolist() == ["g1", "g3"]


def test_our_own_table_is_read_back_without_its_apostrophes(sigjeff, cohorts):
    names = ["-lead", "=x", "'quoted", "@at", "+plus", *cohorts[1].var_names[5:]]
    cohorts[1].to_df().T.set_axis(names).to_csv("new.tsv", sep="\t")
    sigjeff(f"run {NEW} --out r --no-report --n-perms 0")
    status, _, err = sigjeff(f"validate {NEW} --found r/pairs.csv --out a --no-report")
    assert (status, err) == (0, "")
    matched = sj.get.validation(anndata.read_h5ad("a/validation.h5ad"))[["match_1", "match_2"]]
    assert set(matched.to_numpy().ravel()) == set(names)


@pytest.mark.parametrize("header", ["id,biotype,gene_name\n", "id,Approved\n", ""])
def test_a_file_of_annotations_gives_the_symbols(sigjeff, cohorts, tmp_path, header):
    middle = "coding," * ("biotype" in header)
    rows = [f"g{k},{middle}SYM{k}\n" for k in (*range(29, -1, -1), 3)]
    (tmp_path / "genes.csv").write_text(header + "".join(rows))
    status, _, err = sigjeff(
        f"run {NEW} --gene-annotations genes.csv --out r --n-perms 0 --no-report"
    )
    assert (status, err) == (0, "")
    pairs = pd.read_csv("r/pairs.csv")
    assert pairs["symbol_2"].tolist() == pairs["gene_2"].str.replace("g", "SYM").tolist()
    assert (
        "describes none of the genes" in sigjeff(f"run {NEW} --gene-annotations new.csv --out s")[2]
    )


def test_run_forecasts_unless_told_not_to_and_the_shortlist_can_be_tested(
    sigjeff, cohorts, tmp_path
):
    found = cohorts[0]
    found.write_h5ad("old.h5ad")
    line = "run old.h5ad --groupby label --n-perms 99 --no-report --overwrite --out r"
    status, out, err = sigjeff(f"{line} --forecast-pairs 3 --follow-up 30,60")
    sj.tl.sigjeff(found, "label", n_perms=99)
    sj.tl.forecast(found, 3)
    assert (status, err) == (0, "")
    assert out.startswith(
        "What separates best? In new samples, the AUC to expect of the top 3 pairs"
    )
    for name, table in (
        ("forecast", sj.get.forecast(found)),
        ("power", sj.get.power(found, [30, 60])),
        ("shortlist", sj.get.shortlist(found, None)),
    ):
        pd.testing.assert_frame_equal(pd.read_csv(f"r/{name}.csv"), table, check_dtype=False)
    assert "without --no-forecast" in sigjeff(f"{line} --no-forecast")[1]
    assert not (tmp_path / "r/forecast.csv").exists()
    sigjeff(f"validate {NEW} --found r --shortlist --no-report --out v")
    assert pd.read_csv("v/validation.csv")["rank"].equals(sj.get.shortlist(found)["rank"])
    found[:18].copy().write_h5ad("old.h5ad")
    status, out, _ = sigjeff(line)
    assert (status, "too small for a forecast" in out) == (0, True)


@pytest.mark.filterwarnings("ignore::sigjeff_bio.SigJEffWarning")
def test_a_classifier_from_file_to_file(sigjeff, cohorts, tmp_path):
    found, new = cohorts
    (tmp_path / "genes.txt").write_text("\n".join(new.var_names[2:]))
    status, out, _ = sigjeff(
        "classifier --found results --n-pairs 4 --shared-with genes.txt --out m"
    )
    model = sj.tl.classifier(found, 4, genes=new.var_names[2:])
    assert (status, out.startswith(str(model))) == (0, True)
    assert sigjeff(f"recalibrate {NEW} --found m --out ours")[0] == 0
    assert "replace the input" in sigjeff(f"recalibrate {NEW} --found m --out m --overwrite")[2]
    for folder, rule in (("m", model), ("ours", sj.tl.recalibrate(new, "label", found=model))):
        line = f"predict new.tsv --samples new.csv --found {folder}/model.json --prevalence 0.2"
        out = sigjeff(f"{line} --out p{folder}")[1]
        sj.tl.predict(new, found=rule, prevalence=0.2)
        written = pd.read_csv(f"p{folder}/predictions.csv")
        np.testing.assert_allclose(written["probability"], new.obs["sigjeff_probability"])
        expected = sj.get.performance(new)
        pd.testing.assert_frame_equal(pd.read_csv(f"p{folder}/performance.csv"), expected)
        assert f"the accuracy {expected['accuracy'].item():.1%}" in out
        assert (tmp_path / f"p{folder}/performance.png").exists()
    assert "can only predict" in sigjeff(f"validate {NEW} --found m --out v")[2]


@pytest.mark.parametrize("line", [None, "{}", "{},", "protein coding,{}"])
def test_a_run_keeps_to_the_genes_of_a_second_cohort(sigjeff, cohorts, tmp_path, line):
    (fewer := cohorts[1][:, 5:15]).to_df().to_csv("fewer.csv")
    if line:
        (tmp_path / "fewer.csv").write_text("\n".join(map(line.format, ["id", *fewer.var_names])))
    sigjeff(f"run {NEW} --shared-with fewer.csv --no-report --no-forecast --out a")
    assert set(pd.read_csv("a/genes.csv")["gene"]) == set(cohorts[1].var_names[5:15])


def test_survival_from_search_to_risk_score(sigjeff):
    patients = make_patients(200)
    patients.obs["died"] = np.where(patients.obs["died"], "1:DECEASED", "0:LIVING")
    for name, part in (("old", patients[:100]), ("new", patients[100:])):
        part.to_df().T.to_csv(f"{name}.tsv", sep="\t")
        part.obs.to_csv(f"{name}.csv")
    old, new = (f"{name}.tsv --samples {name}.csv --groupby months" for name in ("old", "new"))
    out = sigjeff(f"run {old} --event died --n-perms 100 --no-report --out a")[1]
    assert "had the event (died = 1:DECEASED)" in out
    assert "the concordance to expect" in out
    sj.tl.sigjeff(found := patients[:100].copy(), "months", event="died", n_perms=100)
    expected = sj.get.pairs(found)["hazard_ratio_1"]
    np.testing.assert_allclose(pd.read_csv("a/pairs.csv")["hazard_ratio_1"], expected)
    assert "partner holds" in sigjeff(f"validate {new} --found a --no-report --out b")[1]
    assert "the concordance is 0.7" in sigjeff(f"predict {new} --found a --n-pairs 1 --out c")[1]
    assert "g1" in sigjeff(f"partners {old} --event died --gene g0 --top 1 --out d")[1]
