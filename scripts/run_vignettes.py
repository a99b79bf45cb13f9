"""Run the vignettes, or those named, and store their outputs in place."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from r_bridge._installation import R_PACKAGE

FOLDER = Path(__file__).resolve().parent.parent / "vignettes"
R_VIGNETTE = FOLDER / "4_r_package.md"


def run_notebook(path: Path) -> nbformat.NotebookNode:
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(notebook, record_timing=False, coalesce_streams=True)
    client.execute(cwd=path.parent, env={**os.environ, "TQDM_DISABLE": "1"})
    return notebook


def install_r_package(library: Path) -> dict[str, str]:
    """Install it in ``library``, and return the environment in which R finds it and this Python."""
    subprocess.run(
        ["R", "CMD", "INSTALL", "-l", library, R_PACKAGE], check=True, capture_output=True
    )
    libraries = os.pathsep.join(filter(None, [str(library), os.environ.get("R_LIBS")]))
    program = Path(sys.executable).with_name("sigjeff")
    return {**os.environ, "R_LIBS": libraries, "SIGJEFF_COMMAND": str(program)}


def knit(folder: Path) -> str:
    """Run the R package's vignette. Its figures go to ``folder``; its Markdown is returned."""
    code = """knitr::opts_chunk$set(error = FALSE, fig.path = "figures/")
    invisible(knitr::knit(commandArgs(TRUE)[1], commandArgs(TRUE)[2], quiet = TRUE))"""
    with tempfile.TemporaryDirectory() as scratch:
        source, output = R_PACKAGE / "vignettes/sigjeff.Rmd", Path(scratch, "out.md")
        command = ["Rscript", "--vanilla", "-e", code, source, output]
        subprocess.run(command, cwd=folder, env=install_r_package(Path(scratch)), check=True)
        _, header, text = output.read_text(encoding="utf-8").split("---\n", 2)
    title = header.split('"')[1]
    return f"# {title}\n\n{text.lstrip()}"


if __name__ == "__main__":
    for vignette in [*map(Path, sys.argv[1:])] or sorted(FOLDER.iterdir()):
        if vignette.suffix == ".ipynb":
            nbformat.write(run_notebook(vignette), vignette)
        elif vignette.name == R_VIGNETTE.name:
            R_VIGNETTE.write_text(knit(FOLDER), encoding="utf-8")
