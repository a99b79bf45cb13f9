from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from .._messages import InputError, warn
from . import _study_options as shared
from ._command import StrictCommand, section
from ._types import names, numbers

_SEARCH = ("n_perms", "pvalue", "window", "neighbors", "block", "covariates", "n_jobs", "progress")
_PAIRS = ("calibrate", "full_tail", "numeric", "n_pairs", "unequal_variance")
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
@shared.table_options
@shared.label_options
@shared.class_options
@shared.design_options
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
def run(out: Path, **options: Any) -> None:
    """Find the gene pairs in an expression table.

    EXPRESSION is a text or Excel table, an h5ad file, an R object, or the output of a tool such as
    featureCounts or MaxQuant. For values that are not on a log scale, add --counts or --log. Prints
    the top pairs, and writes pairs.csv, genes.csv, result.h5ad and report.html; --compare adds
    sam.csv and comparison.csv.

    \b
      sigjeff run expression.tsv --samples samples.csv --groupby status --out results
    """
    from .. import _store, tl
    from .._evaluation import require_r
    from .._input import GeneLookup
    from .._messages import each_warning_once
    from ..io._pair_list import read_pair_list
    from ._outputs import PAIR_FILES, check_folder, write_pairs
    from ._study_input import check_preparation, prepare_study, read_study

    def given(*names: str) -> dict[str, Any]:
        return {name: options[name] for name in names}

    _check_combination(options)
    check_preparation(options)
    check_folder(out, PAIR_FILES, options)
    if options["compare"]:
        require_r(["sam", *options["methods"]], options["classifiers"])
    with _client(options["scheduler"]) as client, each_warning_once():
        adata = read_study(options)
        for tool in ("sam", "compare"):  # in a result that is read again, these are stale
            _store.remove(adata, tool, tool)
        data = prepare_study(adata, options, _PAPER_MIN_SD if options["compare"] else None)
        groupby, search = options["groupby"], given(*_SEARCH)
        if options["candidates"]:
            lookup = GeneLookup.in_adata(
                adata, options["use_raw"], options["gene_symbols"] or False
            )
            listed = read_pair_list(options["candidates"], lookup, options["encoding"])
            search |= {"candidates": listed, **given("gene_symbols")}
        tl.sigjeff(adata, groupby, client=client, **data, **search, **given(*_PAIRS))
        if options["compare"]:
            tl.compare(adata, groupby, **data, **search, **given(*_COMPARISON))
            if options["block"] or options["covariates"]:
                warn("SAM's own table was not made, as it cannot adjust for blocks or covariates.")
            else:
                tl.sam(adata, groupby, n_perms=options["sam_n_perms"], s0=options["sam_s0"], **data)
    write_pairs(adata, out, options)


def _check_combination(options: dict[str, Any]) -> None:
    context = click.get_current_context()
    for name in () if options["compare"] else (*_COMPARISON, "sam_n_perms", "sam_s0"):
        if context.get_parameter_source(name) is ParameterSource.COMMANDLINE:
            raise click.UsageError(f"--{name.replace('_', '-')} has no effect without --compare.")
    for name in ("sam_n_perms", "sam_s0") if options["block"] or options["covariates"] else ():
        if context.get_parameter_source(name) is ParameterSource.COMMANDLINE:
            warn(f"Leave out {name}: it has no effect, as SAM's table is not made when adjusting.")
    if options["compare"] and options["numeric"]:
        raise click.UsageError("--compare is for two classes. Leave out it or --numeric.")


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
