from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .. import _store
from .._input import PAIR, Columns, Mask, Question, SearchOptions, Seed, _options, prepare
from .._messages import spelling
from .._results import shortlist_table
from ..core import Analysis, analyse, draw
from ._copies import point_out_copies
from ._hazards import with_hazards
from ._null import null_params, warn_if_underpowered, warn_of_level
from ._pair_tables import pair_tables
from ._scope import check_memory, with_candidates


def sigjeff(
    adata: AnnData,
    groupby: str,
    *,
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
    calibrate: bool = True,
    full_tail: bool = False,
    block: Columns = None,
    covariates: Columns = None,
    unit: str | None = None,
    unequal_variance: bool = False,
    numeric: bool = False,
    event: str | None = None,
    n_pairs: int | None = None,
    rng: Seed = 0,
    n_jobs: int | None = None,
    client: Any = None,
    progress: bool = True,
    key_added: str = "sigjeff",
    copy: bool = False,
) -> AnnData | None:
    """Split the genes into disjoint pairs, and rank those by how well they separate two classes.

    Parameters
    ----------
    adata
        Samples by genes, on a log or otherwise roughly normal scale.
    groupby
        The column of ``obs`` with the labels. Samples without one are left out.
    group, reference
        The labels to compare; t statistics are group minus reference. With two labels the
        reference is by default the first category, or the first in sorted order.
        ``reference="rest"`` compares the group with all other labelled samples.
    layer, use_raw
        Use a layer, or ``raw.X``, instead of ``X``.
    mask_var
        A boolean column of ``var``, or a boolean array, that selects genes. The default is
        ``var["prescreened"]`` if it exists. None means all genes, also those that
        :func:`~sigjeff_bio.pp.normalize_counts` found barely expressed.
    n_perms
        The number of permutations; 0 gives scores only. A design with no more distinct
        labellings than this is enumerated.
    pvalue
        The nominal p-value, which orders the pairs: ``"empirical"``, ``"gaussian"`` or
        ``"robust"``.
    window
        Use the paper's approximate search, with this many genes in the window (it has 200).
    neighbors
        Pair each gene only with its this many most correlated genes, which has more power where
        genes act together; see :doc:`/partners`.
    candidates
        Search only these pairs: a table with two columns of genes, or a list of pairs. They must
        have been chosen without these labels. Names that are not found get a warning.
    gene_symbols
        A column of ``var`` in which the names of ``candidates`` are looked up too.
    calibrate
        Repeat the search under every permutation, for ``pval_adj``, ``qval`` and ``ants``.
    full_tail
        Use all permutations for every q-value. By default, q-values far down a long list rest on
        fewer, as each permutation yields many pairs there; see :doc:`/method`.
    block
        A column of ``obs`` with batches or patients. Genes and labels are centred, and labels
        permuted, within each block. With several columns, each combination is a block.
    covariates
        Columns of ``obs`` to adjust for, as in a linear model. A column of numbers enters as a
        straight line, and any other as categories. Samples without a value are left out.
    unit
        A column of ``obs`` with the donors, if each gives several cells or samples. Each donor's
        mean then counts as one sample, or as two matched ones if it has both classes; see
        :doc:`/donors`.
    unequal_variance
        Use a null that holds also if one class varies more than the other; see :doc:`/designs`.
    numeric
        Take ``groupby`` as a numeric trait, and score pairs by their joint R squared.
    event
        Take ``groupby`` as a survival time. This column of ``obs`` says who had the event, such as
        by 0 and 1, or "living" and "deceased". Where that is unclear, set ``group`` to the event's
        value. Blocks are then strata, and covariates enter the Cox model; see :doc:`/survival`.
    n_pairs
        Report only this many pairs, those with the largest statistic. Their values do not
        change, but the nominal FDR, which needs every pair, is not computed.
    rng
        A seed or a NumPy generator. A seed gives the same result for any ``n_jobs`` or ``client``.
    n_jobs
        The number of threads; by default, one for each core.
    client
        A ``dask.distributed.Client`` whose workers do the search.
    progress
        Show a progress bar for each step that takes more than two seconds.
    key_added
        Where in ``uns`` the result goes, and the prefix of its ``var`` columns.
    copy
        Return a copy instead of writing to ``adata``.

    Returns
    -------
    AnnData or None
        The copy, if asked for. Sets ``uns[key_added]``, which :func:`~sigjeff_bio.get.pairs`,
        :func:`~sigjeff_bio.get.genes` and :func:`~sigjeff_bio.get.copies` read, and
        ``var["<key_added>_rank"]`` and ``var["<key_added>_partner"]``. That partner is only the
        best gene that was still free; :func:`partners` finds the best of all. If gene names
        repeat, ``var["<key_added>_id"]`` holds the unique names that the result uses.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.datasets.golub()
    >>> sj.tl.sigjeff(adata, "leukemia", n_pairs=10)
    >>> sj.get.pairs(adata).loc[0, ["gene_1", "gene_2"]].tolist()
    ['M27891_at', 'L05148_at']
    """
    _store.check_target(adata, key_added, "sigjeff", copy)
    search, question = SearchOptions.given(locals()), Question.given(locals())
    search.warn_of_idle()
    generator, runner = _options.generator(rng), _options.runner(n_jobs, progress, client)
    data, search = with_candidates(
        adata, prepare(adata, question), search, candidates, gene_symbols
    )
    searched, search = search.among(np.arange(len(data.genes)))
    data = data.of_genes(searched)
    check_memory(data, search)
    labellings = draw(data.values, data.design, search.n_perms, generator, search.unequal_variance)
    warn_if_underpowered(labellings, search.n_perms, data.params)

    if event is not None and progress:
        spelling().tell(f"Testing {data.response.describe(data.params)}.")

    analysis = analyse(data.matrix, data.centring, labellings, data.classes, search, runner)
    tables = pair_tables(analysis, data, labellings)
    tables["shortlist"] = shortlist_table(tables["pairs"], data.matrix, data.genes, data.samples)
    if lifetimes := data.response.lifetimes:
        tables["pairs"] = with_hazards(tables["pairs"], tables["shortlist"], data, lifetimes)
    if search.candidates is not None:
        tables["candidates"] = pd.DataFrame(data.genes.to_numpy()[search.candidates], columns=PAIR)
    params = {
        **data.params,
        **search.record(),
        **null_params(labellings, search.n_perms, analysis.spread),
        "level_link": warn_of_level(analysis, labellings),
        "n_candidates": analysis.n_candidates,
        "n_genes_searched": len(data.genes),
        "n_pairs_found": analysis.n_found,
        **_tail_params(analysis),
        **point_out_copies(tables["copies"]),
        "rng": _options.recorded_seed(rng),
        "df": labellings.df,
        "label_variation": labellings.sum_of_squares,
        "pi0": analysis.pi0,
    }
    var = data.var_columns(tables["genes"].set_index("gene")[["rank", "partner"]])
    adata = _store.writable(adata, copy)
    _store.save(adata, key_added, "sigjeff", params, tables, var)
    return adata if copy else None


def _tail_params(analysis: Analysis) -> dict[str, int]:
    if analysis.tail is None:
        return {}
    return {
        "tail_enough_pairs": analysis.tail.rule.enough,
        "tail_most_from_one": analysis.tail.rule.most_from_one,
        "tail_n_pairs": analysis.tail.n_pairs,
        "tail_fewest_perms": analysis.tail.fewest_perms,
    }
