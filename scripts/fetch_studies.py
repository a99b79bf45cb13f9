"""Put the real studies that the tests need into a folder, to be named in SIGJEFF_DATA_DIR."""

import shutil
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))

from benchmarks.studies import REMOTES
from sigjeff_bio.datasets import _cells, _gbm
from sigjeff_bio.datasets._files import fetch

if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("Usage: python scripts/fetch_studies.py FOLDER")
    remotes = list(dict.fromkeys([*_gbm._REMOTES, _cells._REMOTE, *REMOTES.values()]))
    for remote, path in zip(remotes, fetch(remotes), strict=True):
        target = Path(sys.argv[1], remote.subfolder, remote.name)
        target.parent.mkdir(parents=True, exist_ok=True)
        if not (target.exists() and target.samefile(path)):
            shutil.copyfile(path, target)
