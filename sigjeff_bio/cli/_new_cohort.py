"""The commands that take the pairs of an earlier run to new samples."""

from pathlib import Path
from typing import Any

import click

from ._command import StrictCommand
from ._study_options import (
    PATH,
    adjustment_options,
    class_options,
    file_options,
    label_options,
    preparation_options,
    table_options,
    together,
)

_found_options = together(
    click.option(
        "--found",
        required=True,
        type=PATH,
        metavar="FILE",
        help="The result.h5ad of the discovery.",
    ),
    click.option(
        "--n-pairs",
        type=click.IntRange(1),
        help="How many of its pairs.  [default: the top 20 to validate, 10 to predict]",
    ),
    click.option("--proven", is_flag=True, help="Take its pairs with a proven partner instead."),
    click.option("--pairs", type=PATH, metavar="FILE", help="Take the pairs in this table instead."),
    click.option("--found-key", default="sigjeff", help="Where its result is in that file."),
    click.option(
        "--standardize",
        is_flag=True,
        help="For another platform: give each gene the discovery's mean and SD.",
    ),
)


@click.command(cls=StrictCommand)
@table_options
@label_options
@_found_options
@class_options
@adjustment_options
@preparation_options
@click.option("--report/--no-report", default=True, help="Write validation.html.")
@file_options
def validate(out: Path, **options: Any) -> None:
    """Test in a second cohort whether pairs hold, and whether their partners still add.

    EXPRESSION is the new cohort, as any table that `sigjeff run` reads; prepare it as the
    discovery was, as with --counts. --found may also be a plain table of pairs, as from a paper.
    Writes validation.csv, validation.html and validation.h5ad.

    \b
      sigjeff validate new.tsv --samples new.csv --groupby status --found results/result.h5ad --out check
    """  # noqa: E501
    from .. import tl
    from ._outputs import VALIDATION_FILES, write_validation

    adata, arguments = _read(options, out, VALIDATION_FILES)
    passed_on = ("group", "reference", "block", "covariates", "unequal_variance")
    arguments |= {name: options[name] for name in passed_on}
    tl.validate(adata, options["groupby"], numeric=options["numeric"] or None, **arguments)
    write_validation(adata, out, options["overwrite"], options["report"], options["top"])


@click.command(cls=StrictCommand)
@table_options
@_found_options
@preparation_options
@file_options
def predict(out: Path, **options: Any) -> None:
    """Score and classify new samples from the top pairs of an earlier run.

    EXPRESSION holds one sample or many, as any table that `sigjeff run` reads; prepare it as the
    discovery was, as with --counts. Writes predictions.csv, and the rule's weights.csv.

    \b
      sigjeff predict new.tsv --found results/result.h5ad --out predicted
    """
    from .. import tl
    from ._outputs import PREDICTION_FILES, write_predictions

    adata, arguments = _read(options, out, PREDICTION_FILES)
    tl.predict(adata, **arguments)
    write_predictions(adata, out, options["overwrite"], options["top"])


def _read(options: dict[str, Any], out: Path, files: tuple[str, ...]) -> tuple[Any, dict[str, Any]]:
    """The new samples, prepared, and the arguments that both tools take."""
    from .._input import GeneLookup
    from .._messages import InputError
    from ..io._pair_list import read_pair_list
    from ..io._stored import read_stored
    from ._outputs import check_folder
    from ._study_input import check_preparation, read_study, rewrite_values

    check_preparation(options)
    if options["proven"] and options["pairs"]:
        raise click.UsageError("Give only one of --proven and --pairs.")
    inputs = [options[name] for name in ("expression", "samples", "found", "pairs")]
    check_folder(out, files, options["overwrite"], list(filter(None, inputs)))
    found, symbols = options["found"], options["gene_symbols"]
    if found.is_dir() and (found / "result.h5ad").exists():
        found = found / "result.h5ad"
    if not found.exists():
        raise InputError(f"There is no file {found}. Give the result.h5ad of `sigjeff run`.")
    found = read_stored(found) if found.suffix in (".h5ad", ".zarr") else found
    known_genes = [] if isinstance(found, Path) else list(found.var_names)
    # The column of symbols may be the discovery's alone.
    adata = read_study(options | {"gene_symbols": None}, known_genes) if False else None
    rewrite_values(adata, options)

    def listed(path: Path, cohort: Any) -> Any:
        own = symbols if symbols in cohort.var else None
        return read_pair_list(path, GeneLookup.in_adata(cohort, False, own), options["encoding"])

    found = listed(found, adata) if isinstance(found, Path) else found
    pairs = "proven" if options["proven"] else None
    if options["pairs"]:
        pairs = listed(options["pairs"], found if hasattr(found, "var") else adata)
    shared = ("n_pairs", "found_key", "standardize", "layer", "use_raw")
    arguments = {"found": found, "pairs": pairs, "gene_symbols": symbols}
    return adata, arguments | {name: options[name] for name in shared}
