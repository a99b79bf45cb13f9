"""The made-up study of the files in cases/, to be written again as other tools would write it."""

from pathlib import Path

import numpy as np
import pandas as pd

CASES = Path(__file__).parent / "cases"
LOGS = pd.read_csv(CASES / "label-null/expr.tsv", sep="\t", index_col=0)
COUNTS = pd.read_csv(CASES / "headerless-counts/counts.tsv", sep="\t", index_col=0, header=None)
COUNTS = COUNTS.set_axis(LOGS.columns, axis=1).rename_axis("gene")
SAMPLES, GENES, GROUPS = list(LOGS.columns), list(LOGS.index), ["ctl"] * 6 + ["case"] * 6
SHEET = pd.DataFrame({"sample": SAMPLES, "group": GROUPS})
CLS = "12 2 1\n# ctl case\n" + " ".join(GROUPS)


def tsv(table, **options):
    return table.to_csv(sep="\t", **options)


LOGS_TSV, SHEET_TSV = tsv(LOGS), tsv(SHEET, index=False)


def assert_study(adata, values=LOGS, samples=SAMPLES, genes=GENES, column="group"):
    assert (adata.obs_names.tolist(), adata.var_names.tolist()) == (samples, genes)
    np.testing.assert_array_equal(adata.to_df().T, values)
    assert column is None or adata.obs[column].tolist() == GROUPS
