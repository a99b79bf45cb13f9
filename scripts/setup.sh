#!/usr/bin/env bash
# Usage: setup.sh PYTHON VENV core|dev
# Makes the virtual environment. "dev" adds R, its packages, a browser and the test tools.
set -euo pipefail
python=$1 venv=$2 kind=$3

# Installs those of the named Debian packages that are missing, and says so first.
apt_install() {
  command -v apt-get >/dev/null || return 0
  local missing=() as_root=() package
  for package in "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  echo "About to install with apt, system-wide (Ctrl-C stops; NO_APT=1 skips): ${missing[*]}"
  [ -z "${NO_APT:-}" ] || return 0
  [ ! -t 0 ] || sleep 5
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

"$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' || {
  echo "sigjeff-bio needs Python 3.11 or later. Name one, as in: make PYTHON=python3.12" >&2
  exit 1
}
if [ ! -x "$venv/bin/pip" ]; then
  "$python" -c 'import ensurepip' 2>/dev/null || apt_install python3-venv python3-dev
  "$python" -m venv "$venv"
fi

requirements=(-e .) rpy2=""
if [ "$kind" = dev ]; then
  apt_install r-base-dev libtirpc-dev r-cran-{samr,e1071,glmnet,mass,survival,knitr,seuratobject} \
    r-cran-{processx,testthat,roxygen2,rmarkdown,remotes} \
    r-bioc-{biobase,summarizedexperiment,singlecellexperiment,multtest,all,edger,deseq2}
  command -v chromedriver >/dev/null || apt_install chromium chromium-driver
  requirements=(-e '.[dev]')
  if command -v Rscript >/dev/null; then
    rpy2=$("$venv/bin/python" r_bridge/_installation.py)
  else
    echo "No R here, so its tests will be skipped. The README says how to get it."
  fi
fi

stamp=$venv/.installed-$kind
wanted="$(cat pyproject.toml sigjeff_bio/_version.py | cksum) $rpy2"
if [ "$(cat "$stamp" 2>/dev/null)" != "$wanted" ]; then
  echo "Installing sigjeff-bio and what it needs in $venv"
  "$venv/bin/pip" install --quiet "${requirements[@]}"
  # A cached wheel may have been built against another R.
  [ -z "$rpy2" ] || "$venv/bin/pip" install --quiet --no-cache-dir "$rpy2"
  echo "Compiling the search"
  "$venv/bin/sigjeff" compile >/dev/null
  echo "$wanted" >"$stamp"
fi
# pip does this for every package but one that is installed in place.
"$venv/bin/python" -m compileall -q sigjeff_bio r_bridge
