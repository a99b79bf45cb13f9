from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from r_bridge._models import KERNELS

from .. import _store
from .._evaluation import (
    CLASSIFIERS,
    INTERVAL,
    METHODS,
    PROTOCOLS,
    Classifiers,
    Plan,
    Ranker,
    cross_validate,
    make_folds,
    require_r,
)
from .._input import (
    Columns,
    Dataset,
    Mask,
    Question,
    SearchOptions,
    Seed,
    _options,
    adjusted_for,
    prepare,
)
from .._messages import InputError, counted, listing, option, spelling, warn
from .._responses import column, label_codes, sample_noun
from .._system import require_memory
from ._scope import with_candidates

DEFAULT_SIZES = (2, 10, 20, 50)


def compare(
    adata: AnnData,
    groupby: str,
    *,
    methods: str | Sequence[str] = ("sigjeff", "sam"),
    sizes: Sequence[int] | None = None,
    protocol: str | Sequence[str] = "nested",
    classifiers: str | Sequence[str] = ("svm", "lda"),
    kernel: str = "radial",
    tune: bool = False,
    n_folds: int = 10,
    n_repeats: int = 5,
    fold_by: str | None = None,
    group: Any = None,
    reference: Any = None,
    layer: str | None = None,
    use_raw: bool = False,
    mask_var: Mask = ...,
    n_perms: int = 1000,
    pvalue: str = "empirical",
    window: int | None = None,
    neighbors: int | None = None,
    candidates: Any = None,
    gene_symbols: str | None = None,
    block: Columns = None,
    covariates: Columns = None,
    unit: str | None = None,
    rng: Seed = 0,
    n_jobs: int | None = None,
    progress: bool = True,
    key_added: str = "compare",
    copy: bool = False,
) -> AnnData | None:
    """Cross-validate classifiers on each method's top genes. Needs R, but for SigJEff with LDA.

    Parameters
    ----------
    adata, groupby, group, reference, layer, use_raw, mask_var, unit
        As in :func:`sigjeff`. A unit's means are what is classified, and they stay in one fold.
    methods
        Any of ``"sigjeff"``, ``"sam"`` and ``"lasso"``. The LASSO is its own classifier.
    sizes
        The numbers of genes to try. By default, those of 2, 10, 20 and 50 that the data have.
    protocol
        ``"nested"`` ranks the genes again in each training fold, and estimates the error on new
        samples. ``"select_once"`` ranks them on all samples, and is optimistic. Both may be given.
    classifiers
        Any of ``"svm"`` (e1071), ``"lda"`` and ``"shrunk_lda"``, which is the rule of
        :func:`predict`.
    kernel
        The SVM's: ``"radial"``, ``"linear"``, ``"polynomial"`` or ``"sigmoid"``.
    tune
        Choose the SVM's cost and gamma by 5-fold cross-validation inside each training fold.
        Otherwise they are e1071's defaults, 1 and 1 / genes.
    n_folds, n_repeats
        Stratified folds, and how often to draw them. All methods share them.
    fold_by
        A column of ``obs``, such as the patient, whose samples stay in one fold. By default
        ``block``, if that has at least ``n_folds`` values.
    n_perms, pvalue, window, neighbors, candidates, gene_symbols, block, covariates
        SigJEff's settings; see :func:`sigjeff`. Only its ranking keeps to the candidates, and
        adjusts for blocks and covariates. Neighbours are found within each training fold.
    rng, n_jobs, progress, key_added, copy
        As in :func:`sigjeff`.

    Returns
    -------
    AnnData or None
        The copy, if asked for. Sets ``uns[key_added]``, which
        :func:`~sigjeff_bio.get.comparison` reads; its table ``folds`` has each sample's folds.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.datasets.simulate("ar1")
    >>> sj.tl.compare(adata, "group", sizes=[10], n_repeats=1)
    >>> sj.get.comparison(adata)["method"].tolist()
    ['sigjeff', 'sigjeff', 'sam', 'sam']
    """
    _store.check_target(adata, key_added, "compare", copy)
    methods = _options.some_of("methods", methods, METHODS)
    protocols = _options.some_of("protocol", protocol, PROTOCOLS)
    models = Classifiers(
        _options.some_of("classifiers", classifiers, CLASSIFIERS),
        _options.one_of("kernel", kernel, KERNELS),
        _options.flag("tune", tune),
    )
    search, question = SearchOptions.given(locals()), Question.given(locals())
    seed = _options.integer_seed(rng)
    n_folds = _options.whole("n_folds", n_folds, 2)
    n_repeats = _options.whole("n_repeats", n_repeats, 1, 10_000)
    data = prepare(adata, question, kept_together=fold_by)
    data, search = with_candidates(adata, data, search, candidates, gene_symbols)
    ranker = Ranker(search, search.n_perms, _options.thread_count(n_jobs))
    plan = Plan(methods, protocols, _sizes(sizes, len(data.genes)), ranker, models)
    _warn_of_idle_options(plan)
    units = None if fold_by is None else _units(adata, fold_by, data)
    if fold_by is None and (
        len(data.design.sizes) >= n_folds or unit in data.samples.block_columns
    ):
        fold_by, units = " and ".join(data.samples.block_columns), data.design.blocks
    folds = make_folds(data.values, units, n_folds, n_repeats, np.random.default_rng(seed))
    versions = require_r(methods, models.names)
    needed = 48 * np.prod(data.matrix.shape, dtype=float)
    require_memory(needed, "Cross-validation, on dense copies,", "Prescreen the genes.")
    _warn_of_unadjusted_steps(data, fold_by)

    x = data.matrix.dense()
    errors = cross_validate(x, data.values, data.design, units, folds, plan, seed, progress)
    fold_table = pd.DataFrame(folds.T + 1).rename(columns=lambda k: f"repeat_{k + 1}")
    fold_table.insert(0, "sample", data.samples.names)
    params = {
        **data.params,
        **versions,
        "kernel": models.kernel,
        "tune": models.tune,
        "n_folds": n_folds,
        "n_repeats": n_repeats,
        "fold_by": fold_by,
        **search.record(),
        "n_candidates": _n_distinct(search.candidates),
        "rng": seed,
        "interval": INTERVAL,
        "renamed_genes": None,  # this tool writes no var columns
    }
    tables = {
        "errors": errors,
        "folds": fold_table,
        "left_out": data.left_out,
        "checksums": data.checksums,
    }
    adata = _store.writable(adata, copy)
    _store.save(adata, key_added, "compare", params, tables)
    return adata if copy else None


def _n_distinct(pairs: np.ndarray | None) -> int | None:
    return None if pairs is None else len(np.unique(np.sort(pairs, axis=1), axis=0))


def _warn_of_unadjusted_steps(data: Dataset, fold_by: str | None) -> None:
    if columns := adjusted_for(data.params):
        mixed = " Folds mix the blocks." if "block" in data.params else ""
        warn(
            f"Only SigJEff's ranking adjusts for {listing(columns)}; SAM, the LASSO "
            "and the classifiers cannot, and see the values as they are."
            + (f" Folds keep each {fold_by!r} together." if fold_by else mixed)
        )


def _warn_of_idle_options(plan: Plan) -> None:
    models, search = plan.classifiers, plan.ranker.search
    no_svm = "svm" not in models.names or plan.methods == ("lasso",)
    _options.warn_if_idle(
        no_svm, "no SVM is fitted", kernel=models.kernel != "radial", tune=models.tune
    )
    _options.warn_if_idle(
        "sigjeff" not in plan.methods,
        "SigJEff is not among the methods",
        window=bool(search.window),
        neighbors=bool(search.neighbors),
        candidates=search.candidates is not None,
    )
    no_order = "sigjeff" not in plan.methods or plan.ranker.n_perms == 0
    _options.warn_if_idle(no_order, "no pairs are permuted", pvalue=search.pvalue != "empirical")


def _sizes(sizes: Sequence[int] | None, n_genes: int) -> tuple[int, ...]:
    if sizes is None:
        return tuple(size for size in DEFAULT_SIZES if size <= n_genes)
    sizes = _options.list_sizes("sizes", sizes)
    if sizes[-1] > n_genes:
        raise InputError(
            f"{option('sizes')} asks for {sizes[-1]:,} genes, and only {n_genes:,} are usable. "
            f"Give sizes up to {n_genes}."
        )
    return sizes


def _units(adata: AnnData, fold_by: str, data: Dataset) -> np.ndarray:
    codes = data.samples.codes(label_codes(column(adata.obs, fold_by, "obs"))[0])
    if len(unknown := data.samples.names[codes < 0]):
        raise InputError(
            f"{spelling().sample_column(fold_by)} has no {'single ' * bool(data.samples.unit)}"
            f"value for {counted(len(unknown), sample_noun(data.params))}: "
            f"{listing(unknown)}. Fill those in, or drop the samples."
        )
    return np.unique(codes, return_inverse=True)[1]
