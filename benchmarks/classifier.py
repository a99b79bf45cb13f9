"""What a classifier promises, against what held-out samples and other platforms show.

python benchmarks/classifier.py [halves] [platform] [counts] [speed]
"""

import sys
import tempfile
import warnings
from pathlib import Path

import common
import numpy as np
import pandas as pd
import studies
from forecast import FIRST_SEED, halves_of

import sigjeff_bio as sj
from sigjeff_bio.datasets._files import fetch

N_SPLITS, N_DRAWS = 4, 100


def predicted(new, found, **options):
    return sj.tl.predict(new, found=found, copy=True, **options)


def says_one_class(new, model):
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        predicted(new, model, standardize=True)
    return any("one class" in str(warning.message) for warning in said)


def one_split(found, new):
    common.search(found, n_perms=0, n_pairs=30)
    plain, ranks = (sj.tl.classifier(found, align=a, progress=False) for a in (None, "ranks"))
    shifted, truth = new.copy(), new.obs["group"].to_numpy()
    shifted.X = 1.3 * new.X + 2
    runs = {
        "uncalibrated": predicted(new, found),
        "model": predicted(new, plain),
        "ranks": predicted(new, ranks),
        "model_shifted": predicted(shifted, plain),
        "ranks_shifted": predicted(shifted, ranks),
    }
    shown = {name: sj.get.performance(run).iloc[0] for name, run in runs.items()}
    chances = runs["model"].obs["sigjeff_probability"].to_numpy()
    of_truth, share = np.where(truth, chances, 1 - chances), found.obs["group"].mean()
    classes = [new[truth == label] for label in (False, True) if (truth == label).sum() >= 10]
    return {
        **{f"error_{name}": 1 - row["accuracy"] for name, row in shown.items()},
        **{f"cv_{name}": plain.performance[name] for name in ("error", "auc", "log_loss")},
        "auc": shown["model"]["auc"],
        "log_loss": shown["model"]["log_loss"],
        "log_loss_ranks": shown["ranks"]["log_loss"],
        "log_loss_shares": -np.log(np.where(truth, share, 1 - share)).mean(),
        "sure": np.mean((of_truth > 0.9) | (of_truth < 0.1)) * new.n_obs,
        "sure_and_right": np.mean(of_truth > 0.9) * new.n_obs,
        "n": new.n_obs,
        "unusual": shown["model"]["n_unusual"] / new.n_obs,
        "unusual_shifted": shown["model_shifted"]["n_unusual"] / new.n_obs,
        "warns_of_mixed": says_one_class(new, plain),
        "warns_of_one_class": np.mean([says_one_class(one, plain) for one in classes]),
    }


def halves():
    rows = []
    for name in studies.NAMES:
        adata = studies.study(name)
        for seed in range(FIRST_SEED, FIRST_SEED + N_SPLITS):
            rows.append({"study": name, **one_split(*halves_of(adata, seed))})
    table = pd.DataFrame(rows).groupby("study", sort=False).mean()
    table.loc["mean"] = table.mean()
    print(table.T.round(3).to_string())


def platform():
    """From GSE12470 to GSE51088. The known samples are never among those that are judged."""
    found, new = map(sj.read, fetch(studies.OVARIAN))
    new = new[new.obs["sample_type"].isin(["tumor", "healthy"])].copy()
    common.search(found, "sample_type", n_perms=0)
    shown = ["balanced_accuracy", "auc", "log_loss", "n_unusual"]
    classes = [np.flatnonzero(new.obs["sample_type"] == name) for name in ("tumor", "healthy")]
    for align, sizes in ((None, (3, 5, 8)), ("ranks", (5,))):
        model = sj.tl.classifier(found, align=align, genes=new, progress=False)
        rows = {
            name: sj.get.performance(predicted(new, model, standardize=flag)).iloc[0][shown]
            for name, flag in (("as they are", False), ("standardize", True))
        }
        for n_known in sizes:
            rng, draws = np.random.default_rng(0), []
            for _ in range(N_DRAWS):
                known = np.concatenate([rng.choice(one, n_known, False) for one in classes])
                try:
                    fitted = sj.tl.recalibrate(new[known], "sample_type", found=model)
                except sj.InputError:  # which counts as guessing
                    draws.append(pd.DataFrame({"balanced_accuracy": [0.5]}))
                    continue
                others = new[np.setdiff1d(np.arange(new.n_obs), known)]
                draws.append(sj.get.performance(predicted(others, fitted))[shown])
            table = pd.concat(draws)
            rows[f"{n_known} known, mean"] = table.mean()
            rows[f"{n_known} known, 5th percentile"] = table.quantile(0.05)
            print(f"{n_known} known: {table['auc'].isna().sum()} of {N_DRAWS} draws were refused")
        print(f"align={align}", pd.DataFrame(rows).T.round(3), sep="\n")


def counts():
    """From Pickrell to Montgomery, with each new sample's raw counts scored alone."""
    found, new = sj.datasets.pickrell(), sj.datasets.montgomery()
    sj.pp.normalize_counts(found)
    common.search(found, "gender", n_perms=0)
    for align in (None, "ranks"):
        model = sj.tl.classifier(found, align=align, progress=False)
        obs = pd.concat([predicted(new[k], model).obs for k in range(new.n_obs)])
        n_right = (obs["sigjeff_label"].astype(str) == obs["gender"].astype(str)).sum()
        print(
            f"align={align}: {n_right} of {len(obs)} right,",
            obs["sigjeff_unusual"].sum(),
            "unusual",
        )


def speed():
    for name in ("golub72", "sarcoma", "pickrell"):
        adata = studies.study(name)
        common.search(adata, n_perms=0, n_pairs=30)
        for align in (None, "ranks"):
            with tempfile.TemporaryDirectory() as folder:
                sj.tl.classifier(adata, align=align, progress=False).save(
                    path := Path(folder, "m.json")
                )
                times = [
                    common.seconds(lambda one=one, path=path: sj.tl.predict(one, found=path), 9)
                    for one in (adata[:1].copy(), adata[:1, ::-1].copy())
                ]
                print(
                    f"{name}, {adata.n_vars:,} genes, align={align}: "
                    f"{path.stat().st_size / 1e3:.0f} kB, "
                    f"{times[0]:.3f} s, and {times[1]:.3f} s with the genes in another order"
                )


if __name__ == "__main__":
    warnings.simplefilter("ignore", sj.SigJEffWarning)
    for part in sys.argv[1:] or ("halves", "platform", "counts", "speed"):
        globals()[part]()
