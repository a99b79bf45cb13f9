"""Look up the genes of a result in ``var``."""

from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .._input import column, positions_in, result_names, var_of


def symbols(
    adata: AnnData, key: str, params: dict[str, Any], gene_symbols: str, genes: Any
) -> np.ndarray:
    """The column ``gene_symbols`` for each of ``genes``; NaN for one that has been dropped."""
    var = var_of(adata, params["use_raw"])
    places = positions_in(result_names(adata, key, params), pd.Index(genes, dtype=object))
    if gene_symbols in adata.var and gene_symbols not in var:  # added after raw was set
        places = np.append(positions_in(adata.var_names, var.index), -1)[places]
        var = adata.var
    return np.append(column(var, gene_symbols, "var").to_numpy(dtype=object), np.nan)[places]
