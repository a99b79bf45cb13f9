"""The default call on ten real studies.

python benchmarks/real.py [speed] [stages] [tail]

speed    against samr with 100 permutations, side by side
stages   where the time goes
tail     how far the default's q-values are from those of full_tail=True, over seeds
"""

import sys
import warnings

import numpy as np
from common import (
    bare_samr,
    in_new_process,
    search,
    side_by_side,
    stage_seconds,
    warm_up,
    with_peak_gb,
)
from studies import NAMES, study

import sigjeff_bio as sj

SEEDS = 10
LEVELS = (0.05, 0.2)
warnings.simplefilter("ignore", sj.SigJEffWarning)  # of constant genes and copies


def speed_case(name):
    warm_up()
    adata = study(name)
    peak = with_peak_gb(lambda: search(adata))[2]
    samr = bare_samr(adata.X, adata.obs["group"].to_numpy(), 100)
    ours, theirs = side_by_side([lambda: search(adata), samr])
    full = side_by_side([lambda: search(adata, full_tail=True)], 1)[0]
    times = f"{ours:.2f} s", f"samr {theirs:.2f} s", f"{ours / theirs:.2f} x"
    return name, adata.shape, *times, f"{peak:.2f} GB", f"full_tail {full:.1f} s"


def stage_case(name):
    warm_up()
    return name, *stage_seconds(study(name))


def tail_case(name):
    adata, calls, errors, fewest = study(name), [], [], []
    for seed in range(SEEDS):
        search(adata, rng=seed, full_tail=True)
        full = sj.get.pairs(adata)
        search(adata, rng=seed)
        default, params = sj.get.pairs(adata), adata.uns["sigjeff"]["params"]
        assert default["pval_adj"].equals(full["pval_adj"])
        calls.append([[(run["qval"] <= q).sum() for q in LEVELS] for run in (default, full)])
        differs = (default["qval"] != full["qval"]) & (
            np.maximum(default["qval"], full["qval"]) < 1
        )
        errors += list(np.abs(default["qval"] / full["qval"] - 1)[differs])
        fewest.append(params["tail_fewest_perms"])
    default, full = np.transpose(calls, (1, 2, 0))
    off = np.abs(default - full) / np.maximum(full, 1)
    cells = [
        f"at {level}: {full[k].mean():.0f} calls, SD {full[k].std(ddof=1) / full[k].mean():.1%}, "
        f"off by {off[k].mean():.1%}, at most {off[k].max():.1%}"
        for k, level in enumerate(LEVELS)
    ]
    typical = f"{np.median(errors):.1%}" if errors else "nothing"
    return name, *cells, f"a tail q off by {typical}", f"fewest permutations {min(fewest)}"


def main(parts):
    for part, case in (("speed", speed_case), ("stages", stage_case), ("tail", tail_case)):
        if part in parts:
            for name in (*NAMES, "chowdary", *(["pickrell_voom"] if part == "speed" else [])):
                in_new_process(case, name)


if __name__ == "__main__":
    main(sys.argv[1:] or ["speed", "stages", "tail"])
