"""The private folder in which R's ``sigjeff_pairs`` hands over its data; see r_bridge/R/client.R.

Each file is a vector: little-endian doubles, or UTF-8 texts that each end in a zero byte.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from anndata import AnnData

from r_bridge._containers import matrix_from_r

from ._annotations import checked_genes

SUFFIX = ".sigjeff-r"


def read_from_r(folder: Path) -> AnnData:
    def numbers(name: str) -> np.ndarray:
        return np.fromfile(folder / name, "<f8")

    def texts(name: str) -> list[str]:
        return (folder / name).read_bytes().decode(errors="replace").split("\0")[:-1]

    obs = pd.DataFrame(index=texts("samples"))
    for k, name in enumerate(texts("columns"), 1):
        obs[name] = values = numbers(f"column_{k}")
        if (folder / f"levels_{k}").exists():
            codes = np.nan_to_num(values).astype(int) - 1
            obs[name] = pd.Categorical.from_codes(codes, texts(f"levels_{k}"))
    parts = {name: numbers(name) for name in ("dim", "x", "i", "p") if (folder / name).exists()}
    var = checked_genes(pd.DataFrame(index=texts("genes")), "The assay")
    return AnnData(matrix_from_r(parts), obs, var)
