"""What is installed and how to get the rest, found without starting R in this process.

Uses the standard library only: the set-up script runs it before anything is installed.
"""

import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path

R_FOLDER = Path(__file__).parent / "R"
R_PACKAGE = Path(__file__).parent / "sigjeff"
CRAN = ("samr", "e1071", "glmnet", "Matrix")
BIOCONDUCTOR = ("Biobase", "SummarizedExperiment", "SingleCellExperiment")
_NEW_RPY2_NEEDS_R = (4, 5)

GET_R = (
    "Install it with `sudo apt-get install r-base-dev` or `conda install -c conda-forge r-base`, "
    "or set R_HOME to where it is."
)


def r_version() -> tuple[int, ...] | None:
    """The version of the R that rpy2 would use: that of R_HOME, or else the one on the PATH."""
    home = os.environ.get("R_HOME")
    program = shutil.which("R", path=Path(home, "bin") if home else None)
    if program is None:
        return None
    done = subprocess.run([program, "--version"], capture_output=True, text=True, check=False)
    found = re.search(r"^R .*?(\d+)\.(\d+)\.(\d+)", done.stdout + done.stderr, re.MULTILINE)
    if found:
        return tuple(map(int, found.groups()))
    return _NEW_RPY2_NEEDS_R if "R Under development" in done.stdout else None


def rpy2_version() -> str | None:
    try:
        return metadata.version("rpy2")
    except metadata.PackageNotFoundError:
        return None


def rpy2_requirement(version: tuple[int, ...] | None) -> str:
    """Newer releases install on an older R, and then fail at import."""
    return "rpy2>=3.6" if version and version >= _NEW_RPY2_NEEDS_R else "rpy2==3.5.17"


def get_rpy2(version: tuple[int, ...] | None) -> str:
    # The two lines of rpy2 own the same files, and a cached wheel may be built for another R.
    clear = "pip uninstall -y rpy2 rpy2-rinterface rpy2-robjects && " if rpy2_version() else ""
    return f'Run `{clear}pip install --no-cache-dir "{rpy2_requirement(version)}"`.'


def get_packages(packages: Sequence[str]) -> str:
    debian = " ".join(f"r-{'cran' if p in CRAN else 'bioc'}-{p.lower()}" for p in packages)
    names = ", ".join(f'"{package}"' for package in packages)
    return f"Run `sudo apt-get install {debian}`, or in R `BiocManager::install(c({names}))`."


if __name__ == "__main__":
    print(rpy2_requirement(r_version()))
