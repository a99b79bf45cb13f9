"""The default call on real, unfiltered studies."""

import numpy as np
import pytest
from scipy import stats

import sigjeff_bio as sj
from benchmarks.studies import study
from tests import oracle

pytestmark = [pytest.mark.r, pytest.mark.studies]


def assert_greedy(x, y, first, second, m):
    """No pair of genes is better than the pairs of both its genes, which only the greedy allows."""
    own = np.zeros(x.shape[1])
    own[first] = own[second] = m
    rng = np.random.default_rng(0)
    genes = np.unique([*first[:500], *second[:500], *rng.integers(len(own), size=2500)])
    scores = oracle.mahalanobis_matrix(x[:, genes], y)[0]
    np.fill_diagonal(scores, 0)
    assert oracle.reaches(np.maximum.outer(own[genes], own[genes]) * (1 + 1e-7), scores).all()
    places = genes.searchsorted(first[:500]), genes.searchsorted(second[:500])
    np.testing.assert_allclose(m[:500], scores[places], rtol=1e-8)


@pytest.mark.filterwarnings("ignore:.*led by copies:sigjeff_bio.SigJEffWarning")
@pytest.mark.parametrize("name", ["colon", "golub72", "prostate"])
def test_arrays_with_floored_probes(name):
    adata = study(name)
    sj.tl.sigjeff(adata, "group")
    pairs, copies = sj.get.pairs(adata), sj.get.copies(adata)
    standardised = np.round(stats.zscore(adata.X), 7) + 0.0
    sizes = np.unique(standardised, axis=1, return_counts=True)[1]
    assert sorted(copies["first"].value_counts()) == sorted(sizes[sizes > 1])
    genes = (adata.var_names.get_indexer(pairs[side]) for side in ("gene_1", "gene_2"))
    assert_greedy(adata.X, adata.obs["group"].to_numpy(), *genes, pairs["mahalanobis"].to_numpy())


def test_the_full_tail_gives_the_calls_of_the_first_release():
    adata = study("colon")
    sj.tl.sigjeff(adata, "group", full_tail=True)
    assert [len(sj.get.pairs(adata, qval=level)) for level in (0.05, 0.25)] == [317, 493]


def test_unseen_genes_are_constant_in_edgers_log_cpm_and_copies_in_vooms():
    adata, voom = study("pickrell"), study("pickrell_voom")
    with pytest.warns(sj.SigJEffWarning, match=r"40,049 genes \(constant\)"):
        sj.tl.sigjeff(adata, "group", n_perms=100)
    sj.tl.sigjeff(voom, "group", n_perms=0)
    unseen = sj.get.copies(voom).query("n_genes == 40_049")["gene"]
    assert unseen.tolist() == sj.get.left_out(adata)["name"].tolist()
