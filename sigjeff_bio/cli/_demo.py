from pathlib import Path

import click

from ._command import StrictCommand


@click.command(cls=StrictCommand)
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    default="sigjeff-demo",
    metavar="DIR",
    help="The folder to write.",
)
@click.option("--compare", is_flag=True, help="Also prescreen, and compare with SAM. Needs R.")
@click.option("--overwrite", is_flag=True, help="Replace an earlier result in the folder.")
def demo(out: Path, compare: bool, overwrite: bool) -> None:
    """Analyse the Golub leukaemia data, which ships with the package."""
    from .. import datasets, tl
    from ._outputs import PAIR_FILES, check_folder, write_pairs

    options = {"overwrite": overwrite, "report": True, "gene_symbols": None, "top": 10}
    check_folder(out, PAIR_FILES, options)
    adata = datasets.golub()
    (tl.workflow if compare else tl.sigjeff)(adata, "leukemia")
    write_pairs(adata, out, options)
