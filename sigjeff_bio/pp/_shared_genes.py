from typing import Any

from anndata import AnnData

from .. import _store
from .._input import SHARED, Symbols, gene_lookup
from .._messages import InputError
from .._transfer import in_both

_TOOL = "shared_genes"


def shared_genes(
    adata: AnnData, shared_with: Any, *, gene_symbols: Symbols = None, copy: bool = False
) -> AnnData | None:
    """Hold later searches to the genes that a second cohort has too, so that it can test them.

    Genes are matched as in :func:`~sigjeff_bio.tl.validate`. No value or label is read.

    Parameters
    ----------
    adata
        The cohort to search.
    shared_with
        The second cohort's AnnData, or the names of its genes.
    gene_symbols
        As in :func:`~sigjeff_bio.tl.validate`.
    copy
        Return a copy instead of writing to ``adata``.

    Returns
    -------
    AnnData or None
        The copy, if asked for. Sets ``var["shared"]``, to which the tools then keep unless
        ``mask_var=None``, and ``uns["shared_genes"]``.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.datasets.golub()
    >>> sj.pp.shared_genes(adata, ["CD79B", "CD3D", "no such gene"])
    >>> sorted(set(adata.var["symbol"][adata.var["shared"]]))
    ['CD3D', 'CD79B']
    """
    _store.check_target(adata, _TOOL, _TOOL, copy)
    if SHARED in adata.var and not _store.has(adata, _TOOL, _TOOL):
        raise InputError(f"Your column {SHARED!r} of var would be replaced. Rename it.")
    lookup = gene_lookup(adata, False, gene_symbols)
    shared = in_both(lookup, shared_with, gene_symbols, "shared_with")
    adata = _store.writable(adata, copy)
    adata.var[SHARED] = shared
    _store.save(adata, _TOOL, _TOOL, {"n_genes": len(shared), "n_shared": int(shared.sum())}, {})
    return adata if copy else None
