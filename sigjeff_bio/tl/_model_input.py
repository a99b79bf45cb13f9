"""What the tools that apply a classifier share."""

from anndata import AnnData

from .._input import Symbols, _options, select
from .._model import Classifier, NewValues, model_values
from .._transfer import new_lookup, warn_of_other_matrix


def values_for(
    model: Classifier,
    adata: AnnData,
    layer: str | None,
    use_raw: bool,
    gene_symbols: Symbols,
    prepare: bool,
) -> NewValues:
    """``adata`` stays as it is."""
    from .._preparation import Preparation  # which is built from the steps of pp

    warn_of_other_matrix(adata, layer, use_raw, model._params)
    if _options.flag("prepare", prepare) and not use_raw:
        adata, layer = Preparation().like(model._params, adata, layer).on_a_copy(adata, layer)
    lookup = new_lookup(adata, use_raw, gene_symbols, may_lack=True)
    return model_values(model, adata, lookup, select(adata, layer, use_raw))
