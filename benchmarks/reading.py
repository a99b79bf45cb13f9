"""sj.read against pandas.read_csv, on 60,000 genes by 500 samples.

python benchmarks/reading.py
"""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from common import side_by_side

import sigjeff_bio as sj


def write_table(path, quote, missing_share):
    rng, samples = np.random.default_rng(0), [f"s{k}" for k in range(500)]
    numbers = np.char.mod("%.5f", rng.normal(7, 2, 100_000)).astype(object)
    numbers[rng.random(len(numbers)) < missing_share] = "NA"
    with path.open("w") as file:
        print("gene", *samples, sep="\t", file=file)
        for gene in range(60_000):
            print(
                f"{quote}g{gene}{quote}", "\t".join(rng.choice(numbers, 500)), sep="\t", file=file
            )
    pd.DataFrame({"id": samples, "status": ["a", "b"] * 250}).to_csv(
        path.with_suffix(".csv"), index=False
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "table.tsv")
        for name, *form in (("plain", "", 0), ("quoted names", '"', 0), ("1% NA", "", 0.01)):
            write_table(table, *form)
            ours, plain = side_by_side(
                [
                    lambda: sj.read(table, table.with_suffix(".csv")),
                    lambda: pd.read_csv(table, sep="\t", index_col=0),
                ]
            )
            print(f"{name}: {ours:.1f} s | pandas {plain:.1f} s | {ours / plain:.2f} x", flush=True)
