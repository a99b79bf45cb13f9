"""Look up the genes of a result in ``var``."""

from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .._input import positions_in, result_names, symbol_column


def symbols(
    adata: AnnData, key: str, params: dict[str, Any], gene_symbols: str, genes: Any
) -> np.ndarray:
    """The column ``gene_symbols`` for each of ``genes``; NaN for one that has been dropped."""
    places = positions_in(result_names(adata, key, params), pd.Index(genes, dtype=object))
    return np.append(symbol_column(adata, params["use_raw"], gene_symbols), np.nan)[places]
