from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from .._messages import InputError, warn
from ._command import StrictCommand
from ._types import names, numbers

_PATH = click.Path(path_type=Path)
_READING = (
    "genes_in", "sample_column", "delimiter", "decimal", "encoding",
    "worksheet", "samples_worksheet", "assay",
)  # fmt: skip
_DATA = ("group", "reference", "layer", "use_raw", "rng")
_SEARCH = ("n_perms", "pvalue", "window", "block", "n_jobs", "progress")
_PAIRS = ("calibrate", "full_tail", "numeric", "n_pairs")
_COMPARISON = (
    "methods",
    "sizes",
    "protocol",
    "classifiers",
    "kernel",
    "tune",
    "n_folds",
    "n_repeats",
    "fold_by",
)
_PAPER_MIN_SD = 0.5


@click.command(cls=StrictCommand)
@click.argument("expression", type=_PATH)
@click.option("--samples", type=_PATH, metavar="SHEET", help="The sample sheet, or a CLS file.")
@click.option("--groupby", required=True, metavar="COLUMN", help="The column, or row, of labels.")
@click.option("--out", required=True, type=_PATH, metavar="DIR", help="The folder to write.")
@click.option("--group", metavar="LABEL", help="The class of interest.")
@click.option(
    "--reference",
    metavar="LABEL",
    help="The class to compare it with, or 'rest'.  [default: the first of two]",
)
@click.option("--numeric/--no-numeric", help="The column is a numeric trait, not classes.")
@click.option(
    "--block", metavar="COLUMN", help="Batches or patients to adjust for and permute within."
)
@click.option(
    "--min-sd",
    type=click.FloatRange(0),
    help="Keep only genes with an SD above this.  [default: no prescreen; 0.5 with --compare]",
)
@click.option(
    "--mask-var", metavar="COLUMN", help="Use the genes for which this column of var is true."
)
@click.option("--all-genes", is_flag=True, help="Ignore a prescreen that is stored in the file.")
@click.option("--layer", help="Use this layer instead of X.")
@click.option("--use-raw", is_flag=True, help="Use raw.X instead of X.")
@click.option(
    "--n-perms", type=click.IntRange(0), default=1000, help="Permutations; 0 gives scores only."
)
@click.option(
    "--pvalue",
    type=click.Choice(["empirical", "gaussian", "robust"]),
    default="empirical",
    help="The nominal p-value, which orders the pairs.",
)
@click.option(
    "--window",
    type=click.IntRange(2),
    help="Use the paper's approximate search, with this window.  [default: exact search]",
)
@click.option(
    "--calibrate/--no-calibrate", default=True, help="Compute the search-aware error rates."
)
@click.option(
    "--full-tail/--no-full-tail", help="Use all permutations for every q-value, however deep."
)
@click.option("--n-pairs", type=click.IntRange(1), help="Report only the strongest pairs.")
@click.option(
    "--seed",
    "--rng",
    "rng",
    type=click.IntRange(0),
    default=0,
    help="Fixes the permutations and folds.",
)
@click.option("--n-jobs", type=int, help="Threads.  [default: all cores]")
@click.option("--scheduler", metavar="ADDRESS", help="Search on the Dask cluster at this address.")
@click.option(
    "--compare",
    is_flag=True,
    help="The paper's workflow: prescreen, SAM and cross-validation too. Needs R.",
)
@click.option(
    "--methods", type=names, default="sigjeff,sam", help="Compare: any of sigjeff, sam, lasso."
)
@click.option("--sizes", type=numbers, help="Compare: numbers of genes.  [default: 2,10,20,50]")
@click.option(
    "--protocol",
    type=names,
    default="nested",
    help="Compare: nested, select_once (optimistic), or both with a comma.",
)
@click.option("--classifiers", type=names, default="svm,lda", help="Compare: any of svm, lda.")
@click.option("--kernel", default="radial", help="Compare: radial, linear, polynomial or sigmoid.")
@click.option("--tune", is_flag=True, help="Compare: tune the SVM's cost and gamma within folds.")
@click.option("--n-folds", type=click.IntRange(2), default=10, help="Compare: folds.")
@click.option(
    "--n-repeats", type=click.IntRange(1), default=5, help="Compare: repeats of the folds."
)
@click.option(
    "--fold-by", metavar="COLUMN", help="Compare: keep samples with the same value in one fold."
)
@click.option(
    "--sam-n-perms", type=click.IntRange(2), default=100, help="Compare: SAM's permutations."
)
@click.option("--sam-s0", type=click.FloatRange(0), help="Compare: SAM's s0.  [default: estimated]")
@click.option(
    "--genes-in",
    type=click.Choice(["rows", "columns"]),
    help="Reading: which way round the table is.",
)
@click.option(
    "--annotation",
    "annotations",
    multiple=True,
    metavar="NAME",
    help="Reading: a row or column that is not expression. Repeatable.",
)
@click.option("--sample-column", metavar="COLUMN", help="Reading: the sheet's column of IDs.")
@click.option("--delimiter", help="Reading: the table's separator, such as ';' or 'tab'.")
@click.option("--decimal", type=click.Choice([".", ","]), help="Reading: the table's decimal mark.")
@click.option("--encoding", help="Reading: the encoding of text files, such as cp1250.")
@click.option("--worksheet", help="Reading: the worksheet of an xlsx table.")
@click.option("--samples-worksheet", help="Reading: the worksheet of an xlsx sheet.")
@click.option("--assay", help="Reading: the assay of an .rds container.")
@click.option("--gene-symbols", metavar="COLUMN", help="A column of gene annotation to show.")
@click.option("--top", type=click.IntRange(0), default=10, help="How many pairs to print.")
@click.option("--report/--no-report", default=True, help="Write report.html.")
@click.option("--progress/--no-progress", default=True, help="Show progress bars for long steps.")
@click.option("--overwrite", is_flag=True, help="Replace an earlier result in the folder.")
def run(expression: Path, samples: Path | None, groupby: str, out: Path, **options: Any) -> None:
    """Find the gene pairs in an expression table.

    EXPRESSION is h5ad, zarr, CSV, TSV or TXT (also gzipped), xlsx, GCT, a GEO series matrix or
    .rds, with values on a log scale. Prints the top pairs, and writes pairs.csv, genes.csv,
    result.h5ad and report.html; --compare adds sam.csv and comparison.csv.

    \b
      sigjeff run expression.tsv --samples samples.csv --groupby status --out results
    """
    from .. import _store, pp, tl
    from .._evaluation import require_r
    from .._input import column, var_of
    from .._messages import each_warning_once
    from ..io._options import ReadOptions
    from ..io._read import read_with_labels, storable_name
    from ._outputs import check_folder, write_and_summarise

    def given(*names: str) -> dict[str, Any]:
        return {name: options[name] for name in names}

    _check_combination(options)
    check_folder(out, options["overwrite"], [expression, *([samples] if samples else [])])
    if options["compare"]:
        require_r(["sam", *options["methods"]], options["classifiers"])
    with _client(options["scheduler"]) as client, each_warning_once():
        labels = [groupby, *filter(None, given("block", "fold_by").values())]
        reading = ReadOptions(annotations=list(options["annotations"]), **given(*_READING))
        adata = read_with_labels(expression, samples, reading, labels)
        groupby = storable_name(groupby)
        for name in ("block", "fold_by", "gene_symbols"):
            options[name] = options[name] and storable_name(options[name])
        if options["gene_symbols"] and options["gene_symbols"] not in adata.var:
            column(
                var_of(adata, options["use_raw"] and adata.raw is not None),
                options["gene_symbols"],
                "var",
            )
        for tool in ("sam", "compare"):  # in a result that is read again, these are stale
            _store.remove(adata, tool, tool)

        min_sd, mask = (
            options["min_sd"],
            None if options["all_genes"] else options["mask_var"] or ...,
        )
        if min_sd is None and options["compare"] and mask is ... and not options["use_raw"]:
            min_sd = _PAPER_MIN_SD
        if min_sd is not None:
            pp.prescreen(adata, min_sd, layer=options["layer"])
        data = {**given(*_DATA), "mask_var": mask}
        tl.sigjeff(adata, groupby, client=client, **data, **given(*_SEARCH, *_PAIRS))
        if options["compare"]:
            tl.compare(adata, groupby, **data, **given(*_SEARCH, *_COMPARISON))
            if options["block"] is None:
                tl.sam(adata, groupby, n_perms=options["sam_n_perms"], s0=options["sam_s0"], **data)
            else:
                warn("SAM's own table was not made, as it cannot adjust for --block.")
    write_and_summarise(
        adata, out, options["overwrite"], options["report"], options["gene_symbols"], options["top"]
    )


def _check_combination(options: dict[str, Any]) -> None:
    context = click.get_current_context()
    for name in () if options["compare"] else (*_COMPARISON, "sam_n_perms", "sam_s0"):
        if context.get_parameter_source(name) is ParameterSource.COMMANDLINE:
            raise click.UsageError(f"--{name.replace('_', '-')} has no effect without --compare.")
    for name in ("sam_n_perms", "sam_s0") if options["block"] else ():
        if context.get_parameter_source(name) is ParameterSource.COMMANDLINE:
            warn(f"Leave out {name}: it has no effect, as SAM's table is not made with --block.")
    if options["compare"] and options["numeric"]:
        raise click.UsageError("--compare is for two classes. Leave out it or --numeric.")
    if (options["min_sd"] is not None) + bool(options["mask_var"]) + options["all_genes"] > 1:
        raise click.UsageError("Give only one of --min-sd, --mask-var and --all-genes.")
    if options["min_sd"] is not None and options["use_raw"]:
        raise click.UsageError("--min-sd screens X or a layer, not raw.X. Use --mask-var instead.")


@contextmanager
def _client(address: str | None) -> Iterator[Any]:
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask. Run `pip install "dask[distributed]"`.') from None
    try:
        client = Client(address, timeout=10)
    except (OSError, ValueError):
        raise InputError(
            f"No Dask scheduler answers at {address}. Check the address, such as tcp://host:8786."
        ) from None
    with client:
        yield client
