"""The commands that sum single cells by donor."""

from typing import Any

import click

from . import _study_options as shared
from ._command import StrictCommand, section

_cell_options = section(
    shared.START,
    click.argument("expression", type=shared.PATH),
    click.option("--samples", type=shared.PATH, metavar="SHEET", help="A sheet of the cells."),
    shared.out_option,
    click.option("--unit", required=True, metavar="COLUMN", help="The column of donors."),
)
_count_options = section(
    shared.VALUES,
    click.option(
        "--min-cells", type=click.IntRange(1), default=10, help="Drop a sum of fewer cells."
    ),
    click.option("--layer", help="The layer of raw counts.  [default: counts, or else X]"),
    click.option("--use-raw", is_flag=True, help="The counts are in raw.X."),
)


@click.command(cls=StrictCommand)
@_cell_options
@section(
    shared.START,
    click.option(
        "--by",
        multiple=True,
        metavar="COLUMNS",
        help="What else gets sums of its own, such as cell_type,condition.",
    ),
)
@_count_options
@shared.overwrite_option
@shared.reading_options
def pseudobulk(**flags: Any) -> None:
    """Sum the counts of each donor's cells.

    EXPRESSION is any table that `sigjeff run` reads; an h5ad file need not fit in memory. Writes
    pseudobulk.h5ad, for `sigjeff run --counts`, and the same as counts.csv and samples.csv.

    \b
      sigjeff pseudobulk cells.h5ad --unit donor --by cell_type --out sums
    """
    from ._summing import write_sums

    write_sums(flags)


@click.command(cls=StrictCommand)
@_cell_options
@section(shared.START, click.option("--by", metavar="COLUMN", help="The column of cell types."))
@shared.label_options
@shared.class_options
@shared.design_options
@_count_options
@shared.min_count_option
@shared.min_sd_option
@shared.neighbor_option
@shared.permutation_options
@shared.forecast_option
@shared.output_options
@shared.reading_options
def atlas(**flags: Any) -> None:
    """Compare donors within each cell type.

    Sums each donor's counts by cell type, and searches each type. Writes index.html and
    overview.csv, and for each type a report, a table of its pairs and an h5ad file.

    \b
      sigjeff atlas cells.h5ad --groupby condition --unit donor --by cell_type --out results
    """
    from ._summing import write_atlas

    write_atlas(flags)
