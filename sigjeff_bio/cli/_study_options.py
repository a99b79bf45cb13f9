"""The options that the commands on a user's own study share, in the sections of their help."""

from pathlib import Path
from typing import Any

import click

from .._collector import rare_collections
from ._command import section

PATH = click.Path(path_type=Path)

START, CLASSES, DESIGN, VALUES, GENES, PAIRS, SEARCH, FORECAST, COMPARISON, OUTPUT, READING = (
    "What most runs need",
    "Which classes",
    "Batches and spread",
    "Preparing the values",
    "Which genes",
    "Which pairs",
    "The search",
    "What to expect",
    "Comparison with SAM",
    "Output",
    "Reading, where it is not detected",
)

out_option = section(
    START,
    click.option("--out", required=True, type=PATH, metavar="DIR", help="The folder to write."),
)

table_options = section(
    START,
    click.argument("expression", type=PATH),
    click.option("--samples", type=PATH, metavar="SHEET", help="The sample sheet, or a CLS file."),
    out_option,
    click.option(
        "--counts", is_flag=True, help="The values are RNA-seq counts: filter and normalise them."
    ),
)

label_options = section(
    START,
    click.option(
        "--groupby", required=True, metavar="COLUMN", help="The column, or row, of labels."
    ),
    click.option(
        "--covariates",
        "--covariate",
        multiple=True,
        metavar="COLUMNS",
        help="Numbers or categories to adjust for, such as age,sex.",
    ),
)

two_class_options = section(
    CLASSES,
    click.option("--group", metavar="LABEL", help="The class of interest."),
    click.option(
        "--reference",
        metavar="LABEL",
        help="The class to compare it with, or 'rest'.  [default: the first of two]",
    ),
)

class_options = section(
    CLASSES,
    two_class_options,
    click.option("--numeric/--no-numeric", help="The column is a numeric trait, not classes."),
)

unit_option = section(
    DESIGN,
    click.option(
        "--unit", metavar="COLUMN", help="The donors, if each gives several cells or samples."
    ),
)

event_option = section(
    CLASSES,
    click.option(
        "--event",
        metavar="COLUMN",
        help="--groupby is a survival time, and this column says who had the event. Where its "
        "values are unclear, give the event's as --group.",
    ),
)

design_options = section(
    DESIGN,
    click.option(
        "--block",
        multiple=True,
        metavar="COLUMNS",
        help="Batches or patients to adjust for and permute within. Repeat it, or use commas.",
    ),
    click.option("--unequal-variance/--no-unequal-variance", help="Allow one class to vary more."),
)

min_count_option = section(
    VALUES,
    click.option(
        "--min-count",
        type=click.FloatRange(0),
        help="For counts: the reads that make a gene expressed.  [default: 10]",
    ),
)

preparation_options = section(
    VALUES,
    min_count_option,
    click.option(
        "--min-samples",
        type=click.IntRange(1),
        help="With --counts: in how many samples.  [default: a tenth, at least 3]",
    ),
    click.option("--log", is_flag=True, help="The values are TPM or intensities: take their log2."),
    click.option(
        "--zeros", type=click.Choice(["measured", "missing"]), help="With --log: what a zero means."
    ),
    click.option(
        "--impute",
        is_flag=True,
        help="Drop features that are missing too often, and fill the rest.",
    ),
    click.option(
        "--impute-method",
        type=click.Choice(["median", "minimum"]),
        help="Choose minimum for values under the detection limit.  [default: median]",
    ),
    click.option(
        "--max-missing",
        type=click.FloatRange(0, 1),
        help="With --impute: the share that a feature may lack.  [default: 0.3]",
    ),
    click.option("--layer", help="Use this layer instead of X."),
    click.option("--use-raw", is_flag=True, help="Use raw.X instead of X."),
)

shared_option = section(
    GENES,
    click.option(
        "--shared-with",
        type=PATH,
        metavar="FILE",
        help="Use only genes that a second cohort has too: its data, or a list of their names.",
    ),
)

min_sd_option = section(
    GENES,
    click.option(
        "--min-sd",
        type=click.FloatRange(0),
        help="Keep only genes with an SD above this.  [default: no prescreen; 0.5 with --compare]",
    ),
)

gene_options = section(
    GENES,
    min_sd_option,
    click.option(
        "--mask-var", metavar="COLUMN", help="Use the genes for which this column of var is true."
    ),
    click.option(
        "--all-genes", is_flag=True, help="Ignore a prescreen that is stored in the file."
    ),
    shared_option,
)

seed_options = section(
    SEARCH,
    click.option(
        "--seed",
        "--rng",
        "rng",
        type=click.IntRange(0),
        default=0,
        help="Fixes the permutations and folds.",
    ),
    click.option("--n-jobs", type=int, help="Threads.  [default: all cores]"),
)

permutation_options = section(
    SEARCH,
    click.option(
        "--n-perms", type=click.IntRange(0), default=1000, help="Permutations; 0 gives scores only."
    ),
    seed_options,
)

neighbor_option = section(
    SEARCH,
    click.option(
        "--neighbors",
        type=click.IntRange(1),
        metavar="K",
        help="Pair each gene only with its K most correlated genes.",
    ),
)

forecast_option = section(
    FORECAST,
    click.option(
        "--forecast/--no-forecast",
        default=True,
        help="Repeat the search in folds, to tell what new samples will show.",
    ),
)

report_option = section(
    OUTPUT, click.option("--report/--no-report", default=True, help="Write the HTML report.")
)

overwrite_option = section(
    OUTPUT,
    click.option("--overwrite", is_flag=True, help="Replace an earlier result in the folder."),
)

summary_options = section(
    OUTPUT,
    click.option(
        "--gene-symbols",
        metavar="COLUMN",
        help="The genes' column of symbols, to show and to find genes by.  [default: detected]",
    ),
    click.option("--top", type=click.IntRange(0), default=10, help="How many rows to print."),
    click.option(
        "--progress/--no-progress", default=True, help="Show progress bars for long steps."
    ),
    overwrite_option,
)

output_options = section(
    OUTPUT,
    summary_options,
    click.option(
        "--gene-annotations",
        type=PATH,
        metavar="FILE",
        help="A table of the genes' IDs and symbols, if the data lack those.",
    ),
)

reading_options = section(
    READING,
    click.option(
        "--genes-in", type=click.Choice(["rows", "columns"]), help="Which way round the table is."
    ),
    click.option(
        "--annotation",
        "annotations",
        multiple=True,
        metavar="NAME",
        help="A row or column that is not expression. Repeatable.",
    ),
    click.option("--sample-column", metavar="COLUMN", help="The sheet's column of IDs."),
    click.option("--delimiter", help="The table's separator, such as ';' or 'tab'."),
    click.option("--decimal", type=click.Choice([".", ","]), help="The table's decimal mark."),
    click.option("--encoding", help="The encoding of text files, such as cp1250."),
    click.option("--worksheet", help="The worksheet of an xlsx table."),
    click.option("--samples-worksheet", help="The worksheet of an xlsx sheet."),
    click.option("--assay", help="Which values, if the file has several kinds."),
)


@rare_collections()
def analyse(tool: str, flags: dict[str, Any]) -> None:
    """The analysis is imported only now, so that help is quick."""
    from . import _analysis

    _analysis.analyse(tool, flags)
