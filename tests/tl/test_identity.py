"""A second cohort's genes are the discovery's own, however they are named and ordered."""

import re
import warnings

import numpy as np
import pandas as pd
import pytest

import sigjeff_bio as sj
from tests.helpers import make_cohorts

NUMBERS = ["auc", "pval", "qval_gain", "diff_1", "diff_2"]
pytestmark = pytest.mark.filterwarnings("ignore:Duplicate gene names", "ignore:Variable names are")


def validated(new, found, **options):
    return sj.get.validation(sj.tl.validate(new, "label", found=found, copy=True, **options))


def scores(new, found, **options):
    return sj.tl.predict(new, found=found, copy=True, **options).obs["sigjeff_score"]


def cohorts(names=None, levels=False, **columns):
    """Both with these names and columns, and what the top four pairs give under plain names."""
    names = names and list(names)
    (found, _), (new, _), _ = make_cohorts("plain")
    for adata in (found, new) if levels else ():
        adata.X = adata.X + np.random.default_rng(0).permutation(30) - 10
    sj.tl.sigjeff(found, "label", n_perms=0)
    expected = validated(new, found, n_pairs=4)[NUMBERS]
    for adata in (found, new):
        adata.var = pd.DataFrame(columns, adata.var_names if names is None else names)
    sj.tl.sigjeff(found, "label", n_perms=0)
    return found, new, expected


def numbered(adata, order):
    adata = adata[:, order].copy()
    adata.var_names = [*map(str, range(adata.n_vars))]
    return adata


@pytest.mark.parametrize("order", [np.r_[29:-1:-1], np.r_[1, 0, 2:30], np.r_[0:4, 29, 4:29]])
@pytest.mark.parametrize("column", ["symbol", "mine"])
def test_symbols_overrule_row_numbers(order, column):
    found, new, expected = cohorts(map(str, range(30)), **{column: [f"S{k}" for k in range(30)]})
    options = {"gene_symbols": "mine"} if column == "mine" else {}
    assert validated(numbered(new, order), found, n_pairs=4, **options)[NUMBERS].equals(expected)
    assert scores(numbered(new, order), found, **options).equals(scores(new, found, **options))
    own_table = sj.get.pairs(found, 4, gene_symbols=column)
    plain = validated(numbered(new, order), own_table, **options)
    np.testing.assert_allclose(plain["diff_2"], expected["diff_2"])


def test_symbols_overrule_any_names_that_they_contradict_but_not_a_renamed_few():
    found, new, expected = cohorts(symbol=[f"S{k}" for k in range(30)])
    moved = new[:, ::-1].copy()
    moved.var_names = new.var_names
    assert validated(moved, found, n_pairs=4)[NUMBERS].equals(expected)
    new.var["symbol"] = ["NEW0", "NEW1", *new.var["symbol"][2:]]
    assert validated(new, found, n_pairs=4)[NUMBERS].equals(expected)


def test_bare_row_numbers_are_checked_by_the_genes_levels():
    found, new, expected = cohorts(map(str, range(30)), levels=True)
    assert validated(new, found, n_pairs=4)[NUMBERS].equals(expected)
    with pytest.raises(sj.InputError, match=r"only row numbers .* not the same"):
        scores(numbered(new, np.r_[29:-1:-1]), found)
    new.X = new.X - new.X.mean(axis=0)  # which leaves nothing to go by
    with pytest.warns(sj.SigJEffWarning, match="matched by their rows"):
        scores(new, found, standardize=True)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("HLA-A{}", "HLA.A{}"), ("HLA.A{}", "HLA-A{}"), ("ZZ_B{}", "ZZ-B{}"), ("7A{}", "X7A{}"),
        ("C{}orf2", "C{}ORF2"), ("TP{}", "TP{}|7157"), ("TP{} (7157)", "TP{}"),
        ("IL{}(a)", "IL{}.a."), ("ENSG{:011}", "ENSG{0:011}.4_TP{0}"),
    ],
)  # fmt: skip
def test_respelled_names_are_found(ours, theirs):
    found, new, expected = cohorts(map(ours.format, range(30)))
    new.var_names = [*map(theirs.format, range(30))]
    assert validated(new[:, ::-1], found, n_pairs=4)[NUMBERS].equals(expected)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (["CD4+", "CD4-"], ["CD4.", "other"]),  # R's spelling of either
        (["A_B", "other"], ["A-B", "A.B"]),
        (["MIR1-1", "other"], ["MIR11", "other"]),
        (["CD4+", "other"], ["CD4*", "other"]),
        (["A_B", "A-B"], ["A-B", "other"]),  # which has an owner
        (["unnamed_1", "other"], ["unnamed_1", "else"]),
    ],
)
def test_a_doubtful_spelling_is_not_taken(ours, theirs):
    names = [f"g{k}" for k in range(1, 29)]
    found, new, _ = cohorts([ours[0], *names, ours[1]])
    new.var_names = [theirs[0], *names, theirs[1]]
    with pytest.warns(sj.SigJEffWarning, match=f"lack 1 gene \\('{re.escape(ours[0])}'"):
        table = validated(new, found, n_pairs=4)
    assert (table["verdict"] == "not tested").sum() == 1


@pytest.mark.parametrize("repeat", ["DUP", "DUP-1", "DUP.1"])
def test_a_suffix_that_tells_repeats_apart_is_never_matched(repeat):
    names = ["DUP", *(f"g{k}" for k in range(1, 29)), repeat]
    found, new, expected = cohorts(names, probe=[f"p{k}" for k in range(30)])
    new = new[:, ::-1].copy()
    new.var_names = ["DUP", *new.var_names[1:-1], repeat]
    assert validated(new, found, n_pairs=4)[NUMBERS].equals(expected)  # by the probes' IDs
    del new.var["probe"]
    with pytest.warns(sj.SigJEffWarning, match="'DUP'.* are ambiguous"):
        sj.tl.validate(new, "label", found=found, n_pairs=4)
    assert sj.get.left_out(new, key="validate").to_numpy().tolist() == [
        ["gene", "DUP", "its name is ambiguous"]
    ]


def test_names_that_all_repeat_are_refused():
    found, new, _ = cohorts(["Endogenous", *(f"Endogenous-{k}" for k in range(1, 30))])
    with pytest.raises(sj.InputError, match="ambiguous"):
        validated(new, found)


@pytest.mark.parametrize("twins", [(0, 1), (0, 2)])  # of one pair, and of two
def test_two_probes_of_one_gene_do_not_use_its_column_twice(twins):
    symbols = [f"S{twins[0] if k == twins[1] else k}" for k in range(30)]
    found, new, _ = cohorts(symbol=symbols)
    new = new[:, np.arange(30) != twins[1]].copy()
    new.var_names = list(new.var.pop("symbol"))
    top = sj.get.pairs(found, 4)[["gene_1", "gene_2"]]
    with_twins = top.index[top.isin([f"g{k}" for k in twins]).any(axis=1)]
    with pytest.warns(sj.SigJEffWarning, match="one gene in the new data .* only 3 of the 4"):
        found_scores = scores(new, found, n_pairs=4)
    np.testing.assert_allclose(found_scores, scores(new, found, pairs=top.drop(with_twins[-1])))
    if len(with_twins) == 1:
        with pytest.warns(sj.SigJEffWarning, match="one gene in the new data"):
            sj.tl.validate(new, "label", found=found, n_pairs=4)
        (reason,) = sj.get.left_out(new, key="validate")["reason"]
        assert reason.startswith("the same gene as")


def test_a_user_may_respell_a_gene_too():
    found, _, _ = cohorts(f"HLA.A{k}" for k in range(30))
    sj.tl.sigjeff(found, "label", n_perms=0, candidates=[("HLA-A0", "hla-a1")])
    assert sj.get.genes(found).index.tolist() == ["HLA.A0", "HLA.A1"]


RENAMINGS = {
    "kept": lambda names, _: names,
    "as R does": lambda names, _: names.str.replace("-", "."),
    "as Seurat does": lambda names, _: names.str.replace("_", "-"),
    "rows": lambda names, _: np.arange(len(names)).astype(str),
    "symbols": lambda _, symbols: symbols,
    "one word": lambda names, _: ["Endogenous"] * len(names),
}


@pytest.mark.parametrize("seed", range(60))
def test_any_order_names_and_subset_give_the_same_numbers_or_say_why_not(seed):
    rng = np.random.default_rng(seed)
    truth, fresh, _ = cohorts(levels=True)
    symbols = rng.choice([f"S{k}" for k in range(400)], 30)  # a few genes share theirs
    disguised = []
    for adata, n_genes in ((truth, 30), (fresh, rng.integers(24, 31))):
        samples = rng.permutation(60)[: 60 if adata is truth else 50]
        adata = adata[samples, genes := rng.permutation(30)[:n_genes]].copy()
        names = pd.Index([f"A-{k}_b" for k in genes])
        adata.var = pd.DataFrame({"symbol": symbols[genes]} if rng.random() < 0.7 else {}, names)
        adata.var_names = list(rng.choice(list(RENAMINGS.values()))(names, symbols[genes]))
        if rng.random() < 0.5:
            adata.var_names_make_unique()
        adata.obs_names = [f"{len(disguised)}.{k}" for k in range(adata.n_obs)]
        disguised.append(adata)
    found, new = disguised
    sj.tl.sigjeff(found, "label", n_perms=0)
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        try:
            table = validated(new, found, n_pairs=8)
        except sj.InputError as error:
            refusal = str(error)
        else:
            refusal = None
    if refusal:
        assert re.search("No pair has both|ambiguous|only row numbers", refusal)
        return
    expected = validated(fresh[samples], truth, n_pairs=8)
    differs = (table["verdict"] != "not tested") & ~np.isclose(table["pval"], expected["pval"])
    # Another probe of the same gene may stand in, and no other gene.
    probes = {"g" + str(k) for k in range(30) if (symbols == symbols[k]).sum() > 1}
    assert expected.loc[differs, ["gene_1", "gene_2"]].isin(probes).any(axis=1).all(), said
    assert said or (table["verdict"] != "not tested").all()
