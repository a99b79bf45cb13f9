"""The options that every command on a user's own study takes."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

PATH = click.Path(path_type=Path)


def _together(*decorators: Callable[[Any], Any]) -> Callable[[Any], Any]:
    def decorate(command: Any) -> Any:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


question_options = _together(
    click.argument("expression", type=PATH),
    click.option("--samples", type=PATH, metavar="SHEET", help="The sample sheet, or a CLS file."),
    click.option(
        "--groupby", required=True, metavar="COLUMN", help="The column, or row, of labels."
    ),
    click.option("--out", required=True, type=PATH, metavar="DIR", help="The folder to write."),
    click.option("--group", metavar="LABEL", help="The class of interest."),
    click.option(
        "--reference",
        metavar="LABEL",
        help="The class to compare it with, or 'rest'.  [default: the first of two]",
    ),
    click.option("--numeric/--no-numeric", help="The column is a numeric trait, not classes."),
    click.option(
        "--block",
        multiple=True,
        metavar="COLUMNS",
        help="Batches or patients to adjust for and permute within. Repeat it, or use commas.",
    ),
    click.option(
        "--covariates",
        "--covariate",
        multiple=True,
        metavar="COLUMNS",
        help="Numbers or categories to adjust for, such as age,sex.",
    ),
    click.option(
        "--unequal-variance/--no-unequal-variance",
        help="Use a null that allows one class to vary more.",
    ),
    click.option(
        "--counts", is_flag=True, help="The values are RNA-seq counts: filter and normalise them."
    ),
    click.option(
        "--min-count",
        type=click.FloatRange(0),
        help="Counts: the reads that make a gene expressed.  [default: 10]",
    ),
    click.option(
        "--min-samples",
        type=click.IntRange(1),
        help="Counts: in how many samples.  [default: a tenth, at least 3]",
    ),
    click.option("--log", is_flag=True, help="The values are TPM or intensities: take their log2."),
    click.option(
        "--zeros", type=click.Choice(["measured", "missing"]), help="Log: what a zero means."
    ),
    click.option(
        "--impute",
        is_flag=True,
        help="Drop features that are missing too often, and fill the rest.",
    ),
    click.option(
        "--impute-method",
        type=click.Choice(["median", "minimum"]),
        help="Impute: minimum is for values under the detection limit.  [default: median]",
    ),
    click.option(
        "--max-missing",
        type=click.FloatRange(0, 1),
        help="Impute: the share that a feature may lack.  [default: 0.3]",
    ),
    click.option(
        "--min-sd",
        type=click.FloatRange(0),
        help="Keep only genes with an SD above this.  [default: no prescreen; 0.5 with --compare]",
    ),
    click.option(
        "--mask-var", metavar="COLUMN", help="Use the genes for which this column of var is true."
    ),
    click.option(
        "--all-genes", is_flag=True, help="Ignore a prescreen that is stored in the file."
    ),
    click.option("--layer", help="Use this layer instead of X."),
    click.option("--use-raw", is_flag=True, help="Use raw.X instead of X."),
    click.option(
        "--n-perms", type=click.IntRange(0), default=1000, help="Permutations; 0 gives scores only."
    ),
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

file_options = _together(
    click.option(
        "--genes-in",
        type=click.Choice(["rows", "columns"]),
        help="Reading: which way round the table is.",
    ),
    click.option(
        "--annotation",
        "annotations",
        multiple=True,
        metavar="NAME",
        help="Reading: a row or column that is not expression. Repeatable.",
    ),
    click.option("--sample-column", metavar="COLUMN", help="Reading: the sheet's column of IDs."),
    click.option("--delimiter", help="Reading: the table's separator, such as ';' or 'tab'."),
    click.option(
        "--decimal", type=click.Choice([".", ","]), help="Reading: the table's decimal mark."
    ),
    click.option("--encoding", help="Reading: the encoding of text files, such as cp1250."),
    click.option("--worksheet", help="Reading: the worksheet of an xlsx table."),
    click.option("--samples-worksheet", help="Reading: the worksheet of an xlsx sheet."),
    click.option("--assay", help="Reading: which values, if the file has several kinds."),
    click.option(
        "--gene-symbols",
        metavar="COLUMN",
        help="A column of gene annotation to show, and to find genes by.",
    ),
    click.option("--top", type=click.IntRange(0), default=10, help="How many rows to print."),
    click.option(
        "--progress/--no-progress", default=True, help="Show progress bars for long steps."
    ),
    click.option("--overwrite", is_flag=True, help="Replace an earlier result in the folder."),
)
