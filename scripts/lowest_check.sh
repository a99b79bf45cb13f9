#!/usr/bin/env bash
# Usage: lowest_check.sh PYTHON
# Runs the demo and the quick tests with the lowest version of each library that pyproject.toml allows.
set -euo pipefail
python=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"$python" - >"$scratch/lowest.txt" <<'PYTHON'
import pathlib, tomllib

project = tomllib.loads(pathlib.Path("pyproject.toml").read_text())["project"]
extras = project["optional-dependencies"]
for requirement in project["dependencies"] + extras["sklearn"] + extras["dask"]:
    print(requirement.split(",<")[0].replace(">=", "=="))
PYTHON
"$python" -m venv "$scratch/env"
"$scratch/env/bin/pip" install --quiet --requirement "$scratch/lowest.txt" -e . \
  hypothesis pytest pytest-xdist scanpy

export NUMBA_CACHE_DIR=$scratch/kernels PATH=$scratch/env/bin:$PATH
sigjeff demo --out "$scratch/demo" 2>&1 | tr '\r' '\n' | grep 'significant at'
grep -q '^1,M27891_at,L05148_at,' "$scratch/demo/pairs.csv"
# Old libraries use what their own newer dependencies deprecate, which is no fault of this package.
pytest -q -n 2 --dist loadfile -p no:cacheprovider -m 'not (r or browser)' tests \
  --ignore tests/test_vignettes.py --ignore tests/cli/test_failures.py \
  --ignore tests/r_bridge/test_package.py --ignore tests/report/test_browser.py \
  -W ignore::DeprecationWarning -W ignore::FutureWarning
