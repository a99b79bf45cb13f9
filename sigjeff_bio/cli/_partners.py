from typing import Any

import click

from . import _study_options as shared
from ._command import StrictCommand, section


@click.command(cls=StrictCommand)
@section(
    shared.START,
    click.option(
        "--gene",
        "genes",
        required=True,
        multiple=True,
        metavar="NAME",
        help="The gene whose partners you want. Give two to find the best third.",
    ),
)
@shared.table_options
@shared.label_options
@shared.class_options
@shared.event_option
@shared.design_options
@shared.unit_option
@shared.preparation_options
@shared.gene_options
@shared.permutation_options
@shared.output_options
@shared.reading_options
def partners(**flags: Any) -> None:
    """Find the best partners of a gene of your choice.

    EXPRESSION is any table that `sigjeff run` reads. Prints the best partners, and writes
    partners.csv, partners.png and partners.h5ad.

    \b
      sigjeff partners expression.tsv --samples samples.csv --groupby status --gene MPO --out mpo
    """
    shared.analyse("partners", flags)
