import numpy as np
import pandas as pd
import pytest

import sigjeff_bio as sj
from r_bridge import RError, _models
from tests.helpers import make_adata, make_data, rscript

pytestmark = pytest.mark.r

PLAIN_SAMR = """
x <- t(as.matrix(read.csv("x.csv"))); y <- scan("y.txt")
data <- list(x = x, y = y, geneid = rownames(x), genenames = rownames(x), logged2 = TRUE)
fit <- samr::samr(data, resp.type = "Two class unpaired", nperms = 50, random.seed = 7)
deltas <- samr::samr.compute.delta.table(fit)
# A gene's q-value is the least FDR of the lists in which samr itself calls it.
qval <- rep(1, nrow(x))
for (row in which(deltas[, "# called"] > 0)) {
  genes <- samr::samr.compute.siggenes.table(fit, deltas[row, "delta"], data, deltas)
  called <- match(rbind(genes$genes.up, genes$genes.lo)[, "Gene ID"], rownames(x))
  qval[called] <- pmin(qval[called], deltas[row, "median FDR"])
}
write.csv(data.frame(score = fit$tt, qval, s0 = fit$s0[[1]]), "genes.csv")
write.csv(deltas, "deltas.csv")
"""


@pytest.mark.parametrize("n_genes", [60, 600])
def test_equals_plain_rscript(tmp_path, n_genes, capfd):
    x, y = make_data("factor", 20, n_genes)
    adata = make_adata(x, y)
    adata.to_df().to_csv(tmp_path / "x.csv", index=False)
    np.savetxt(tmp_path / "y.txt", y + 1)
    rscript(PLAIN_SAMR, folder=tmp_path)
    expected, deltas = pd.read_csv(tmp_path / "genes.csv"), pd.read_csv(tmp_path / "deltas.csv")

    sj.tl.sam(adata, "label", n_perms=50, rng=7)
    assert capfd.readouterr() == ("", "")
    np.testing.assert_allclose(adata.var["sam_score"], expected["score"], rtol=1e-12)
    np.testing.assert_allclose(_models.sam_scores(x, y), expected["score"], rtol=1e-12)
    np.testing.assert_allclose(adata.var["sam_qval"], expected["qval"])
    assert adata.uns["sam"]["params"]["s0"] == pytest.approx(expected["s0"][0])
    assert sj.get.genes(adata, key="sam")["score"].abs().is_monotonic_decreasing
    higher = x[y == 1].mean(axis=0) > x[y == 0].mean(axis=0)
    assert ((adata.var["sam_score"] > 0) == higher).all()
    fdr = sj.get.fdr(adata, key="sam")
    by_size = deltas.groupby("# called")["median FDR"].first().clip(upper=1)
    np.testing.assert_allclose(fdr["fdr"], by_size[fdr["n_genes"]])
    assert fdr["n_genes"].is_monotonic_increasing


@pytest.mark.parametrize("seed", range(2, 7))
def test_q_values_agree_with_the_fdr_table(seed):
    adata = sj.datasets.simulate("independent", rng=seed)
    sj.tl.sam(adata, "group")
    fdr, qval = sj.get.fdr(adata, key="sam"), adata.var["sam_qval"]
    for level in (0, 0.05, 0.2, 0.5):
        assert (qval <= level).sum() == max(fdr["n_genes"][fdr["fdr"] <= level], default=0)
    # With seed 4, samr's own q-values call 220 genes, of which 214 carry no signal.
    assert (~adata.var["signal"][qval <= 0.05]).sum() <= 3


def test_missing_values_are_set_aside_not_imputed():
    x, y = make_data()
    x[0, 2] = np.nan
    adata = make_adata(x, y)
    with pytest.warns(sj.SigJEffWarning, match="'g2'"):
        sj.tl.sam(adata, "label", mask_var=np.arange(21) > 0)
    assert adata.var_names[adata.var["sam_score"].isna()].tolist() == ["g0", "g2"]


def test_tied_data_get_an_error_whose_remedy_works():
    y = np.arange(12) % 2
    adata = make_adata(np.eye(12)[:, np.arange(600) % 12], y)
    with pytest.raises(RError, match=r"tied.*positive s0"):
        sj.tl.sam(adata, "label")
    assert not adata.uns
    sj.tl.sam(adata, "label", s0=0.1)
    np.testing.assert_allclose(adata.var["sam_score"].abs(), (1 / 6) / (1 / 6 + 0.1))


def test_block_is_refused():
    with pytest.raises(sj.InputError, match="cannot honour block"):
        sj.tl.sam(make_adata(*make_data(), batch=[0, 1] * 12), "label", block="batch")
