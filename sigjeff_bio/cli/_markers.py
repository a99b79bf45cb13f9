from pathlib import Path
from typing import Any

import click

from . import _study_options as shared
from ._command import StrictCommand, section

_PASSED_ON = (
    "n_pairs", "n_perms", "neighbors", "block", "covariates", "unequal_variance", "n_jobs",
    "progress",
)  # fmt: skip


@click.command(cls=StrictCommand)
@shared.table_options
@shared.label_options
@section(
    shared.CLASSES,
    click.option(
        "--group",
        "groups",
        multiple=True,
        metavar="LABEL",
        help="A group to test against the rest. Repeatable.  [default: all]",
    ),
)
@shared.design_options
@shared.preparation_options
@shared.gene_options
@section(
    shared.SEARCH,
    click.option("--n-pairs", type=click.IntRange(1), default=20, help="Pairs for each group."),
)
@shared.neighbor_option
@shared.permutation_options
@shared.report_option
@shared.output_options
@shared.reading_options
def markers(groups: tuple[str, ...], out: Path, **options: Any) -> None:
    """Find the marker pairs of every cluster or cell type.

    EXPRESSION is any table that `sigjeff run` reads. Prints each group's best pair, and writes
    markers.csv, markers.html and markers.h5ad.

    \b
      sigjeff markers cells.h5ad --groupby cell_type --out markers
    """
    from .. import tl
    from ._outputs import MARKER_FILES, check_folder, write_markers
    from ._study_input import check_preparation, prepare_study, read_study

    check_preparation(options)
    check_folder(out, MARKER_FILES, options)
    adata = read_study(options)
    arguments = prepare_study(adata, options) | {name: options[name] for name in _PASSED_ON}
    tl.markers(adata, options["groupby"], groups=groups or None, **arguments)
    write_markers(adata, out, options)
