from typing import Any

import click

from . import _study_options as shared
from ._command import StrictCommand, section
from ._types import names, numbers


@click.command(cls=StrictCommand)
@shared.table_options
@shared.label_options
@shared.class_options
@shared.event_option
@shared.design_options
@shared.unit_option
@shared.preparation_options
@shared.gene_options
@shared.neighbor_option
@section(
    shared.SEARCH,
    click.option(
        "--candidates",
        type=shared.PATH,
        metavar="FILE",
        help="Search only the pairs in this table.",
    ),
    click.option("--n-pairs", type=click.IntRange(1), help="Report only the strongest pairs."),
    shared.permutation_options,
    click.option(
        "--pvalue",
        type=click.Choice(["empirical", "gaussian", "robust"]),
        default="empirical",
        help="The nominal p-value, which orders the pairs.",
    ),
    click.option(
        "--window",
        type=click.IntRange(2),
        help="Use the paper's approximate search, with this window.  [default: exact search]",
    ),
    click.option(
        "--calibrate/--no-calibrate", default=True, help="Compute the search-aware error rates."
    ),
    click.option(
        "--full-tail/--no-full-tail", help="Use all permutations for every q-value, however deep."
    ),
    click.option(
        "--scheduler", metavar="ADDRESS", help="Search on the Dask cluster at this address."
    ),
)
@section(
    shared.FORECAST,
    shared.forecast_option,
    click.option(
        "--forecast-pairs", type=click.IntRange(1), default=10, help="The length of its two lists."
    ),
    click.option(
        "--follow-up",
        type=numbers,
        metavar="SIZES",
        help="The numbers of new samples to give the power for.  [default: 10 to 1000]",
    ),
)
@section(
    shared.COMPARISON,
    click.option(
        "--compare",
        is_flag=True,
        help="The paper's workflow: prescreen, SAM and cross-validation too. Needs R.",
    ),
    click.option(
        "--methods", type=names, default="sigjeff,sam", help="Any of sigjeff, sam, lasso."
    ),
    click.option("--sizes", type=numbers, help="Numbers of genes.  [default: 2,10,20,50]"),
    click.option(
        "--protocol",
        type=names,
        default="nested",
        help="nested, select_once (optimistic), or both with a comma.",
    ),
    click.option(
        "--classifiers", type=names, default="svm,lda", help="Any of svm, lda, shrunk_lda."
    ),
    click.option("--kernel", default="radial", help="radial, linear, polynomial or sigmoid."),
    click.option("--tune", is_flag=True, help="Tune the SVM's cost and gamma within folds."),
    click.option("--n-folds", type=click.IntRange(2), default=10, help="Folds."),
    click.option("--n-repeats", type=click.IntRange(1), default=5, help="Repeats of the folds."),
    click.option(
        "--fold-by", metavar="COLUMN", help="Keep samples with the same value in one fold."
    ),
    click.option("--sam-n-perms", type=click.IntRange(2), default=100, help="SAM's permutations."),
    click.option("--sam-s0", type=click.FloatRange(0), help="SAM's s0.  [default: estimated]"),
)
@shared.report_option
@shared.output_options
@shared.reading_options
def run(**flags: Any) -> None:
    """Find the gene pairs in an expression table.

    EXPRESSION is a text or Excel table, an h5ad file, an R object, or the output of a tool such as
    featureCounts or MaxQuant. For values that are not on a log scale, add --counts or --log. Prints
    the findings, and writes report.html, result.h5ad, and pairs.csv, genes.csv, shortlist.csv,
    forecast.csv and power.csv; --compare adds sam.csv and comparison.csv.

    \b
      sigjeff run expression.tsv --samples samples.csv --groupby status --out results
    """
    shared.analyse("sigjeff", flags)
