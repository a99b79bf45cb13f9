import numpy as np
import pytest
from scipy import sparse, stats
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.utils.estimator_checks import parametrize_with_checks

import sigjeff_bio as sj
from sigjeff_bio.feature_selection import SigJEffSelector
from tests import oracle
from tests.helpers import make_adata, make_data


@parametrize_with_checks(
    [SigJEffSelector(), SigJEffSelector(2, n_marginal=1, numeric=True, n_perms=0)]
)
def test_scikit_learns_checks(estimator, check):
    check(estimator)


@pytest.mark.parametrize("storage", [np.asarray, sparse.csc_array])
def test_selects_the_tools_genes(storage):
    x, y = make_data("factor")
    adata = sj.tl.sigjeff(make_adata(x, y), "label", copy=True)
    support = SigJEffSelector(7).fit(storage(x), y).get_support()
    assert support.tolist() == (adata.var["sigjeff_rank"] <= 7).tolist()


def test_marginal_genes_are_kept_and_pairs_sought_among_the_rest():
    x, y = make_data("factor")
    strongest = np.argsort(-np.abs(stats.ttest_ind(x[y == 1], x[y == 0])[0]))[:3]
    rest = np.setdiff1d(np.arange(21), strongest)
    pair = rest[list(oracle.partition(x[:, rest], y)[0][0][:2])]
    selector = SigJEffSelector(5, n_marginal=3, n_perms=0).fit(x, y)
    assert set(selector.get_support(indices=True)) == {*strongest, *pair}


def test_grid_search_finds_that_a_hidden_pair_needs_both_genes():
    x, y = make_data("noise", 90, 40)
    x[:, 1] = x[:, 0] + 0.3 * y + 0.05 * x[:, 1]
    pipeline = make_pipeline(SigJEffSelector(n_perms=0), LinearDiscriminantAnalysis())
    search = GridSearchCV(pipeline, {"sigjeffselector__n_genes": [1, 2]}, cv=3).fit(x, y)
    assert search.best_params_ == {"sigjeffselector__n_genes": 2}
    assert search.best_score_ > 0.9


@pytest.mark.parametrize(
    ("odd", "numeric", "message"),
    [(None, True, "1 missing value"), (None, False, "1 missing value"), ("x", True, "holds 'x'")],
)
def test_a_gap_in_y_is_named(odd, numeric, message):
    x, y = make_data()
    with pytest.raises(sj.InputError, match=message):
        SigJEffSelector(numeric=numeric).fit(x, np.array([odd, *y[1:]], dtype=object))
