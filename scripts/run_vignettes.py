"""Run the vignettes, or those named, and store their outputs in place."""

import os
import subprocess
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

FOLDER = Path(__file__).parent.parent / "vignettes"


def run_notebook(path: Path) -> nbformat.NotebookNode:
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(notebook, record_timing=False, coalesce_streams=True)
    client.execute(cwd=path.parent, env={**os.environ, "TQDM_DISABLE": "1"})
    return notebook


def knit(path: Path, folder: Path) -> str:
    """Write an R Markdown file's Markdown and figures in ``folder``, and return the text."""
    code = "knitr::opts_chunk$set(error = FALSE); x <- knitr::knit(commandArgs(TRUE), quiet = TRUE)"
    programs = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    command = ["Rscript", "--vanilla", "-e", code, str(path.resolve())]
    subprocess.run(command, cwd=folder, env={**os.environ, "PATH": programs}, check=True)
    return (folder / path.with_suffix(".md").name).read_text(encoding="utf-8")


if __name__ == "__main__":
    for vignette in [*map(Path, sys.argv[1:])] or sorted(FOLDER.iterdir()):
        if vignette.suffix == ".ipynb":
            nbformat.write(run_notebook(vignette), vignette)
        elif vignette.suffix == ".Rmd":
            knit(vignette, vignette.parent)
