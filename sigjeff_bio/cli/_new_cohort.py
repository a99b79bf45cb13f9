"""The commands that take the pairs of an earlier run to new samples."""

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
        help="The discovery's result.h5ad or a classifier's model.json, or its folder.",
    ),
)
_pair_options = section(
    shared.PAIRS,
    click.option(
        "--n-pairs",
        type=click.IntRange(1),
        help="How many.  [default: the top 20 to validate, and 10 to predict]",
    ),
    click.option("--shortlist", is_flag=True, help="Take the first 10 of the shortlist instead."),
    click.option(
        "--proven", is_flag=True, help="Take the pairs with a significant partner instead."
    ),
    click.option(
        "--pairs", type=shared.PATH, metavar="FILE", help="Take the pairs in this table instead."
    ),
    click.option("--found-key", default="sigjeff", help="Where the result is in the h5ad file."),
)
_as_is_option = section(
    shared.VALUES,
    click.option("--as-is", is_flag=True, help="Do not repeat the discovery's preparation."),
)
_scale_options = section(
    shared.VALUES,
    click.option(
        "--standardize",
        is_flag=True,
        help="For another platform: give each gene the discovery's mean and SD.",
    ),
    _as_is_option,
)


@click.command(cls=StrictCommand)
@_found_option
@shared.table_options
@shared.label_options
@_pair_options
@shared.class_options
@shared.event_option
@shared.design_options
@shared.unit_option
@_scale_options
@shared.preparation_options
@shared.report_option
@shared.output_options
@shared.reading_options
def validate(**flags: Any) -> None:
    """Test whether pairs and their partners hold in a second cohort.

    EXPRESSION is the new cohort, as any table that `sigjeff run` reads. It is prepared as the
    discovery was, where it needs that. --found may also be a plain table of pairs, as from a paper.
    Writes validation.csv, validation.html and validation.h5ad.

    \b
      sigjeff validate new.tsv --samples new.csv --groupby status --found results --out check
    """
    shared.analyse("validate", flags)


@click.command(cls=StrictCommand)
@_found_option
@shared.table_options
@section(
    shared.CLASSES,
    click.option(
        "--groupby",
        metavar="COLUMN",
        help="The true labels, if any.  [default: as in the discovery]",
    ),
    shared.two_class_options,
    shared.event_option,
    click.option(
        "--prevalence",
        type=click.FloatRange(0, 1, min_open=True, max_open=True),
        help="The group's share in the new population.  [default: as in the discovery]",
    ),
)
@_pair_options
@_scale_options
@shared.preparation_options
@shared.output_options
@shared.reading_options
def predict(**flags: Any) -> None:
    """Classify new samples by a classifier, or by the top pairs of an earlier run.

    EXPRESSION holds one sample or many, as any table that `sigjeff run` reads. It is prepared
    as the discovery was, where it needs that. Writes predictions.csv, and the rule's weights.csv.
    Only a classifier gives probabilities. True labels add performance.csv and performance.png.

    \b
      sigjeff predict new.tsv --found model --out predicted
    """
    shared.analyse("predict", flags)


@click.command(cls=StrictCommand)
@_found_option
@shared.out_option
@section(
    shared.PAIRS,
    click.option("--n-pairs", type=click.IntRange(1), default=10, help="How many to use."),
    click.option("--found-key", "key", default="sigjeff", help="Where the result is in the file."),
)
@section(
    shared.VALUES,
    click.option(
        "--align",
        type=click.Choice(["ranks"]),
        help="Read only the order of a sample's values, so that its scale does not matter.",
    ),
)
@shared.shared_option
@shared.seed_options
@shared.summary_options
def classifier(**flags: Any) -> None:
    """Make a classifier that gives probabilities, and that can be shared.

    Prints its cross-validated error, and writes model.json and weights.csv. Neither holds any
    sample's values or name.

    \b
      sigjeff classifier --found results --align ranks --out model
    """
    from ._analysis import make_classifier

    make_classifier(flags)


@click.command(cls=StrictCommand)
@_found_option
@shared.table_options
@section(
    shared.START,
    click.option("--groupby", required=True, metavar="COLUMN", help="The known classes."),
)
@shared.two_class_options
@_as_is_option
@shared.preparation_options
@shared.output_options
@shared.reading_options
def recalibrate(**flags: Any) -> None:
    """Fit a classifier's cut-off and slope to another platform.

    EXPRESSION holds samples of that platform, of which at least three of each class have a label.
    Writes a new model.json, and its weights.csv.

    \b
      sigjeff recalibrate known.tsv --samples known.csv --groupby status --found model --out ours
    """
    shared.analyse("recalibrate", flags)
