"""The commands that take the pairs of an earlier run to new samples."""

from pathlib import Path
from typing import Any

import click

from . import _study_options as shared
from ._command import StrictCommand, section

_found_option = section(
    shared.START,
    click.option(
        "--found",
        required=True,
        type=shared.PATH,
        metavar="FILE",
        help="The result.h5ad of the discovery, or its folder.",
    ),
)
_pair_options = section(
    shared.PAIRS,
    click.option(
        "--n-pairs",
        type=click.IntRange(1),
        help="How many.  [default: the top 20 to validate, and 10 to predict]",
    ),
    click.option("--proven", is_flag=True, help="Take the pairs with a proven partner instead."),
    click.option(
        "--pairs", type=shared.PATH, metavar="FILE", help="Take the pairs in this table instead."
    ),
    click.option("--found-key", default="sigjeff", help="Where the result is in the h5ad file."),
)
_scale_option = section(
    shared.VALUES,
    click.option(
        "--standardize",
        is_flag=True,
        help="For another platform: give each gene the discovery's mean and SD.",
    ),
)


@click.command(cls=StrictCommand)
@_found_option
@shared.table_options
@shared.label_options
@_pair_options
@shared.class_options
@shared.design_options
@_scale_option
@shared.preparation_options
@shared.report_option
@shared.output_options
@shared.reading_options
def validate(out: Path, **options: Any) -> None:
    """Test whether pairs and their partners hold in a second cohort.

    EXPRESSION is the new cohort, as any table that `sigjeff run` reads; prepare it as the
    discovery was, as with --counts. --found may also be a plain table of pairs, as from a paper.
    Writes validation.csv, validation.html and validation.h5ad.

    \b
      sigjeff validate new.tsv --samples new.csv --groupby status --found results --out check
    """
    from .. import tl
    from ._outputs import VALIDATION_FILES, write_validation

    adata, arguments = _read(options, out, VALIDATION_FILES)
    passed_on = ("group", "reference", "block", "covariates", "unequal_variance")
    arguments |= {name: options[name] for name in passed_on}
    tl.validate(adata, options["groupby"], numeric=options["numeric"] or None, **arguments)
    write_validation(adata, out, options)


@click.command(cls=StrictCommand)
@_found_option
@shared.table_options
@_pair_options
@_scale_option
@shared.preparation_options
@shared.output_options
@shared.reading_options
def predict(out: Path, **options: Any) -> None:
    """Classify new samples from the top pairs of an earlier run.

    EXPRESSION holds one sample or many, as any table that `sigjeff run` reads; prepare it as the
    discovery was, as with --counts. Writes predictions.csv, and the rule's weights.csv.

    \b
      sigjeff predict new.tsv --found results --out predicted
    """
    from .. import tl
    from ._outputs import PREDICTION_FILES, write_predictions

    adata, arguments = _read(options, out, PREDICTION_FILES)
    tl.predict(adata, **arguments)
    write_predictions(adata, out, options)


def _read(options: dict[str, Any], out: Path, files: tuple[str, ...]) -> tuple[Any, dict[str, Any]]:
    """The new samples, prepared, and the arguments that both tools take."""
    from ._outputs import check_folder
    from ._study_input import (
        check_preparation,
        read_found,
        read_new_samples,
        read_pairs,
        rewrite_values,
    )

    check_preparation(options)
    if options["proven"] and options["pairs"]:
        raise click.UsageError("Give only one of --proven and --pairs.")
    check_folder(out, files, options)
    found = read_found(options["found"])
    adata = read_new_samples(options, found)
    rewrite_values(adata, options)
    pairs = "proven" if options["proven"] else None
    if options["pairs"]:
        pairs = read_pairs(options["pairs"], adata if found is None else found, options)
    if found is None:
        found = read_pairs(options["found"], adata, options)
    passed_on = ("n_pairs", "found_key", "standardize", "layer", "use_raw", "gene_symbols")
    return adata, {"found": found, "pairs": pairs, **{name: options[name] for name in passed_on}}
