#!/usr/bin/env bash
# Usage: install_check.sh PYTHON
# Installs the package outside the checkout, from a wheel and from git, and runs the demo each time.
set -euo pipefail
python=$1 checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"$python" -m build --outdir "$scratch/dist" . >/dev/null
cd "$scratch"
"$python" -m venv env
for source in dist/*.whl "git+file://$checkout"; do
  env/bin/pip install --quiet --no-compile "$source"
  env/bin/sigjeff compile
  compiled=$(find env -name '*.nbc' | sort)
  env/bin/sigjeff demo --out demo 2>&1 | tr '\r' '\n' | grep 'significant at'
  test -n "$compiled" -a "$compiled" = "$(find env -name '*.nbc' | sort)"  # the demo compiled nothing
  grep -q '^1,M27891_at,L05148_at,' demo/pairs.csv
  test -s demo/genes.csv -a -s demo/result.h5ad -a -s demo/report.html
  loader=$(env/bin/sigjeff r-source)
  test -s "$loader" -a -s "${loader%/R/*}/sigjeff/R/sigjeff_pairs.R"
  env/bin/pip uninstall --quiet --yes sigjeff-bio
  rm -r demo
  echo "The demo runs when installed from $source"
done
