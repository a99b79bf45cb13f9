from pathlib import Path
from typing import Any

import click

from . import _study_options as shared
from ._command import StrictCommand, section

_PASSED_ON = (
    "gene_symbols", "n_perms", "block", "covariates", "unequal_variance", "numeric", "n_jobs",
    "progress",
)  # fmt: skip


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
@shared.design_options
@shared.preparation_options
@shared.gene_options
@shared.permutation_options
@shared.output_options
@shared.reading_options
def partners(genes: tuple[str, ...], out: Path, **options: Any) -> None:
    """Find the best partners of a gene of your choice.

    EXPRESSION is any table that `sigjeff run` reads. Prints the best partners, and writes
    partners.csv, partners.png and partners.h5ad.

    \b
      sigjeff partners expression.tsv --samples samples.csv --groupby status --gene MPO --out mpo
    """
    from .. import tl
    from ._outputs import PARTNER_FILES, check_folder, write_partners
    from ._study_input import check_preparation, prepare_study, read_study

    check_preparation(options)
    check_folder(out, PARTNER_FILES, options)
    adata = read_study(options)
    arguments = prepare_study(adata, options) | {name: options[name] for name in _PASSED_ON}
    tl.partners(adata, options["groupby"], genes, **arguments)
    write_partners(adata, out, options)
