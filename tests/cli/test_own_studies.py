"""From a real study's files to an answer, in one command."""

import anndata
import numpy as np
import pandas as pd
import pytest

import sigjeff_bio as sj
from tests.helpers import make_adata, make_data, make_study, rscript, run

X, Y = make_data()
RUN = "run table.tsv --samples sheet.csv --groupby label --out out"


def write(adata, folder):
    adata.to_df().T.to_csv(folder / "table.tsv", sep="\t")
    adata.obs.to_csv(folder / "sheet.csv")


def assert_written(adata, name="out/pairs.csv", getter=sj.get.pairs):
    pd.testing.assert_frame_equal(pd.read_csv(name), getter(adata), check_dtype=False)


@pytest.mark.parametrize("flags", ["--covariates age,sex", "--covariate age --covariate sex"])
@pytest.mark.filterwarnings("ignore:Sequencing depth")
def test_counts_with_covariates(sigjeff, tmp_path, flags):
    adata, options, _ = make_study("both")
    adata.X = np.round(300 * 1.2 ** (adata.X - adata.X.mean(axis=0)))
    write(adata, tmp_path)
    assert "Add --counts" in sigjeff(f"{RUN} --n-perms 0 --no-report")[2]
    line = f"{RUN} --counts {flags} --block batch --unequal-variance --no-report --overwrite"
    assert sigjeff(line)[0] == 0
    sj.pp.normalize_counts(adata)
    sj.tl.sigjeff(adata, "label", unequal_variance=True, **options)
    assert_written(adata)


def test_intensities_with_gaps(sigjeff, tmp_path):
    adata = make_adata(np.where(X < -1.2, 0, 2 ** (20 + X)), Y)
    write(adata, tmp_path)
    assert "Set --zeros 'measured'" in sigjeff(f"{RUN} --log")[2]
    assert "without --impute" in sigjeff(f"{RUN} --max-missing 0.1")[2]
    assert sigjeff(f"{RUN} --log --zeros missing --impute --impute-method minimum")[0] == 0
    sj.pp.log_transform(adata, zeros="missing")
    sj.pp.impute(adata, method="minimum")
    sj.tl.sigjeff(adata, "label")
    assert_written(adata)


@pytest.mark.parametrize(
    "text",
    [
        "g0,g5\ng1,g2\ng2,g7\n",
        "# exported\nligand\treceptor\ng0\tg5\ng1\tg2\ng2\tg7\n",
        'id;a;b;score\n1;"g0";g5;0,9\n2;g1;g2;0,4\n3;g2;g7;1\n',
        "gene_2,gene_1,hub\ng0,g5,g9\ng1,g2,g9\ng2,g7,g9\n",
    ],
)
def test_a_file_of_candidates(sigjeff, tmp_path, text):
    (tmp_path / "list.txt").write_text(text)
    status, out, err = sigjeff(f"{RUN} --candidates list.txt --no-report")
    assert (status, err) == (0, "")
    assert "among 3 candidate pairs" in out
    expected = run(X, Y, candidates=[("g0", "g5"), ("g1", "g2"), ("g2", "g7")])
    assert sj.get.pairs(anndata.read_h5ad("out/result.h5ad")).equals(expected)


def test_partners(sigjeff, tmp_path):
    status, out, _ = sigjeff(f"{RUN.replace('run', 'partners')} --gene g0 --gene g3 --block batch")
    adata = make_adata(X, Y, batch=np.arange(24) // 8)
    sj.tl.partners(adata, "label", ["g0", "g3"], block="batch")
    assert status == 0
    assert out.startswith(f"{len(sj.get.partners(adata, qval=0.05))} of 19 genes add")
    assert_written(adata, "out/partners.csv", sj.get.partners)
    assert (tmp_path / "out/partners.png").stat().st_size


@pytest.mark.r
def test_the_simulation_with_fewer_pairs(sigjeff, tmp_path):
    (tmp_path / "list.csv").write_text("gene_1,gene_2\ngene_3,gene_4\ngene_5,gene_6\n")
    line = "simulate --designs ar1 --n-genes 200 --runs 1 --sizes 4,50 --n-perms 0 --out study"
    assert sigjeff(f"{line} --neighbors 2 --candidates list.csv")[0] == 0
    found = pd.read_csv("study/summary.csv").groupby("method")["true_genes"].last()
    assert found["sigjeff_candidates"] == 6
    assert found["sigjeff_neighbors"] > found["sam"]
    assert "other settings" in sigjeff(line)[2]


@pytest.mark.r
def test_covariates_and_candidates_from_r(tmp_path):
    adata, options, _ = make_study("both")
    write(adata, tmp_path)
    code = """
    source(system2("sigjeff", "r-source", stdout = TRUE))
    set <- Biobase::ExpressionSet(
      as.matrix(read.delim("table.tsv", row.names = 1)),
      Biobase::AnnotatedDataFrame(read.csv("sheet.csv", row.names = 1))
    )
    listed <- data.frame(a = c("g0", "g2", "g4"), b = c("g1", "g3", "g9"))
    pairs <- sigjeff_pairs(
      set, "label", covariates = c("age", "sex"), block = "batch", candidates = listed
    )
    write.csv(pairs, "pairs.csv", row.names = FALSE)
    """
    rscript(code, folder=tmp_path)
    sj.tl.sigjeff(adata, "label", candidates=[("g0", "g1"), ("g2", "g3"), ("g4", "g9")], **options)
    assert_written(adata, tmp_path / "pairs.csv")


def test_maxquants_zeros_get_advice_until_it_is_taken(sigjeff, tmp_path):
    values = pd.DataFrame(np.where(X < -1.5, 0, 2 ** (20 + X)).T).add_prefix("LFQ intensity s")
    values.rename(index="P{}".format).rename_axis("Protein IDs").to_csv("table.tsv", sep="\t")
    line = f"{RUN} --n-perms 0 --no-report --overwrite"
    assert "Add --log --zeros missing" in sigjeff(line)[2]
    status, _, warnings = sigjeff(f"{line} --log --zeros missing --impute")
    assert (status, warnings) == (0, "")
