"""Nine real two-class studies, unfiltered, for the benchmarks and the tests. Needs R.

The files are read from SIGJEFF_DATA_DIR if they are there, and are otherwise downloaded once.
docs/performance.md credits each study.
"""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from anndata import AnnData

from sigjeff_bio.datasets import _ovarian
from sigjeff_bio.datasets._files import Remote, fetch

NAMES = (
    "colon", "srbct", "breast", "golub72", "dlbcl", "prostate", "bcrabl", "sarcoma", "pickrell",
)  # fmt: skip
_GITHUB = "https://raw.githubusercontent.com"
_ARRAYS = f"{_GITHUB}/ramhiser/datamicroarray/a95f6f68ed3debf48ee54f198435fa12aa655b16/data"
_COUNTS = f"{_GITHUB}/bioc/tweeDEseqCountData/25ac306fbf1a9073ef84aa66dcf3f47e9315dfaf/data"


def _array(file, sha256):
    return Remote("panel", file, f"{_ARRAYS}/{file}", sha256)


_PICKRELL = Remote(
    "rnaseq",
    "pickrell.rda",
    f"{_COUNTS}/pickrell.rda",
    "4245c2b456dcb1b4e63240059e7bded1393dcec0f5452959f19dc511749bd613",
)
REMOTES = {
    "colon": _array(
        "alon.RData", "76ea2ffa6226e29237bbe3f41a68ec42ca9ec3bbdbf3f19613cd254fd5fcc1c7"
    ),
    "srbct": _array(
        "khan.RData", "06ecda9812126eb72e1a254b07b90aa8eea4cef9639d8511082c1e15bfdee802"
    ),
    "breast": _array(
        "gravier.RData", "6e84756200a8cc3032d18c7d60a60cf79b4236d5e19ac51413d15faf434d68ee"
    ),
    "golub72": _array(
        "golub.RData", "594f5507597fb2352d210c803a88a218fbf6d1f2705372029e5738815216747b"
    ),
    "dlbcl": _array(
        "shipp.RData", "2f7b5fcb6dd874a67f7b463a5fc17d7e6b2ba69bd30277f8ec953b6b0b681e65"
    ),
    "prostate": _array(
        "singh.RData", "5197cdae41c6e25b9a59cfda23fd9434c25b7406ed1942c5ca074e140e5c2cff"
    ),
    "sarcoma": _array(
        "nakayama.RData", "f2fc92aeb9c1d31d73096299f95f5ceba4a99598eb04cc5b46d0fad2d4a7477b"
    ),
    "chowdary": _array(
        "chowdary.RData", "2613b06506074469d1aec9e8fbe313fa65aa75ba6720ad925c5edbc2f690d983"
    ),
    "pickrell": _PICKRELL,
    "pickrell_voom": _PICKRELL,
}
OVARIAN = [  # two platforms, which sj.read opens
    Remote(
        "ovarian",
        "GSE12470_eset.rda",
        _ovarian._REMOTE.url.replace("GSE51088", "GSE12470"),
        "3bcb2003d46374937dfec89e9ef5cc7c8977434796e98f94ed13d398a602a0b4",
    ),
    _ovarian._REMOTE,
]
REMOTES |= {remote.name: remote for remote in OVARIAN}
REMOTES |= dict.fromkeys(["golub_train", "golub_test"], REMOTES["golub72"])


def study(name):
    """One of NAMES or REMOTES. obs["group"] is True for the class of interest."""
    files = fetch([REMOTES[name]]) if name in REMOTES else []  # bcrabl is R's package ALL
    with tempfile.TemporaryDirectory() as folder:
        output, script = Path(folder) / "study", Path(__file__).with_suffix(".R")
        subprocess.run(["Rscript", "--vanilla", script, name, output, *files], check=True)
        numbers = np.fromfile(output)
    n_samples = int(numbers[0])
    by_gene = numbers[1:].reshape(-1, n_samples)
    genes = [f"gene_{k}" for k in range(len(by_gene) - 1)]
    return AnnData(by_gene[1:].T.copy(), {"group": by_gene[0] == 1}, pd.DataFrame(index=genes))
