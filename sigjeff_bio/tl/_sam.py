from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from r_bridge import _models

from .. import _store
from .._evaluation import by_sam_score, require_r
from .._input import Columns, Mask, Question, Seed, _options, prepare
from .._messages import InputError, function
from .._system import require_memory


def sam(
    adata: AnnData,
    groupby: str,
    *,
    group: Any = None,
    reference: Any = None,
    layer: str | None = None,
    use_raw: bool = False,
    mask_var: Mask = ...,
    n_perms: int = 100,
    s0: float | None = None,
    block: Columns = None,
    covariates: Columns = None,
    unit: str | None = None,
    event: str | None = None,
    rng: Seed = 0,
    key_added: str = "sam",
    copy: bool = False,
) -> AnnData | None:
    """Rank genes one at a time with SAM: R's samr, two-class unpaired or survival. Needs R.

    Parameters
    ----------
    adata, groupby, group, reference, layer, use_raw, mask_var, unit, event
        As in :func:`sigjeff`.
    n_perms
        samr's ``nperms``.
    s0
        The constant added to each standard error; by default samr estimates it.
    block, covariates
        Refused: samr's score cannot adjust for them.
    rng
        A seed, which becomes samr's ``random.seed``, or a NumPy generator.
    key_added, copy
        As in :func:`sigjeff`.

    Returns
    -------
    AnnData or None
        The copy, if asked for. Sets ``uns[key_added]``, whose ``params`` hold ``s0`` and ``pi0``,
        and ``var["<key_added>_rank"]``, ``_score`` (group minus reference) and ``_qval``
        (the smallest FDR of a list that holds the gene; see :doc:`/r`). Read it with
        :func:`~sigjeff_bio.get.genes` and :func:`~sigjeff_bio.get.fdr`.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.datasets.golub()
    >>> sj.tl.sam(adata, "leukemia")
    >>> sj.get.genes(adata, n=1, key="sam").index[0]
    'M27891_at'
    """
    _store.check_target(adata, key_added, "sam", copy)
    for name, columns in (("block", block), ("covariates", covariates)):
        if columns is not None and _options.as_list(columns):
            raise InputError(
                f"SAM cannot honour {name}: samr's score does not adjust for it. Leave out {name} "
                "for an unadjusted ranking, or use the t statistics of sj.tl.sigjeff, which are "
                "adjusted."
            )
    n_perms, seed = _options.permutations(n_perms, least=2), _options.integer_seed(rng)
    s0 = None if s0 is None else _options.number("s0", s0, 0)
    data = prepare(adata, Question.given(locals()))
    if data.samples.block_terms:
        raise InputError(
            f"SAM's test is unpaired, and each {unit!r} has both classes. Use the t statistics of "
            f"{function('tl.sigjeff')}, which allow for that."
        )
    versions = require_r(["sam"], [])
    n_samples, n_genes = data.matrix.shape
    needed = 64 * n_genes * (n_samples + n_perms)
    require_memory(needed, "samr", "Prescreen the genes, or use fewer permutations.")
    followed = data.response.lifetimes
    y, events = (followed.times, followed.events) if followed else (data.values, None)
    fit = _models.sam(data.matrix.dense(), y, n_perms, seed, s0, events)

    order = by_sam_score(fit.score)
    genes = pd.DataFrame(
        {
            "gene": data.genes[order],
            "rank": np.arange(1, n_genes + 1),
            "score": fit.score[order],
            "qval": fit.qval[order],
        }
    )
    params = {
        **data.params,
        **versions,
        "n_perms": n_perms,
        "n_perms_used": fit.n_perms,
        "rng": seed,
        "s0": fit.s0,
        "pi0": fit.pi0,
    }
    tables = {
        "genes": genes,
        "fdr": fit.fdr,
        "left_out": data.left_out,
        "checksums": data.checksums,
    }
    var = data.var_columns(genes.set_index("gene"))
    adata = _store.writable(adata, copy)
    _store.save(adata, key_added, "sam", params, tables, var)
    return adata if copy else None
