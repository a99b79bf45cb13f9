"""What the bridge adds to samr, and the time of a default comparison.

python benchmarks/bridge.py
"""

from common import bare_samr, expression, seconds, side_by_side, warm_up

import sigjeff_bio as sj

if __name__ == "__main__":
    warm_up()
    for adata, groupby in (
        (sj.datasets.golub(), "leukemia"),
        (expression("strong", 5000), "group"),
    ):
        labels = adata.obs[groupby].cat.codes.to_numpy()
        ours, same_work, fit_only = side_by_side(
            [
                lambda adata=adata, groupby=groupby: sj.tl.sam(adata, groupby),
                bare_samr(adata.X, labels, 100, tables=True),
                bare_samr(adata.X, labels, 100),
            ],
            5,
        )
        print(
            f"{adata.shape}: tl.sam {ours:.2f} s | {ours / same_work:.2f} x samr with its FDR "
            f"tables ({same_work:.2f} s) | {ours / fit_only:.2f} x samr() alone ({fit_only:.2f} s)"
        )
    golub = sj.datasets.golub()
    elapsed = seconds(lambda: sj.tl.compare(golub, "leukemia", progress=False), 1)
    print(f"tl.compare on Golub: {elapsed:.1f} s")
