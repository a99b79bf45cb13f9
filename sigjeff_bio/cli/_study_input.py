"""From a command's options to the AnnData, and to the arguments that all tools take."""

from contextlib import suppress
from pathlib import Path
from typing import Any

import click
import pandas as pd
from anndata import AnnData

from .. import pp
from .._input import GeneLookup, column, var_of
from .._messages import InputError, collected_warnings
from ..io._options import ReadOptions
from ..io._pair_list import read_pair_list
from ..io._read import existing, read_with_labels, storable_name
from ..io._stored import read_stored
from ._types import names

_READING = (
    "genes_in", "sample_column", "delimiter", "decimal", "encoding",
    "worksheet", "samples_worksheet", "assay",
)  # fmt: skip
_LISTS = ("block", "covariates")
_OPTIONS_OF_STEP = {
    "counts": ("min_count", "min_samples"),
    "log": ("zeros",),
    "impute": ("impute_method", "max_missing"),
}


def check_preparation(options: dict[str, Any]) -> None:
    for step, names_of_step in _OPTIONS_OF_STEP.items():
        for name in names_of_step:
            if options[name] is not None and not options[step]:
                raise click.UsageError(
                    f"--{name.replace('_', '-')} has no effect without --{step}."
                )
        if options[step] and options["use_raw"]:
            raise click.UsageError(f"--{step} works on X or a layer. Leave out --use-raw.")
    if options["counts"] and options["log"]:
        raise click.UsageError("--counts takes the log itself. Leave out --log.")
    if "min_sd" not in options:  # the command searches nothing
        return
    if (options["min_sd"] is not None) + bool(options["mask_var"]) + options["all_genes"] > 1:
        raise click.UsageError("Give only one of --min-sd, --mask-var and --all-genes.")
    if options["min_sd"] is not None and options["use_raw"]:
        raise click.UsageError("--min-sd screens X or a layer, not raw.X. Use --mask-var instead.")


def read_study(options: dict[str, Any]) -> AnnData:
    """Read the files, and respell the columns in ``options`` as the AnnData has them."""
    labels = [options[name] for name in ("groupby", "fold_by") if options.get(name)]
    for text in (text for option in _LISTS for text in options.get(option, ())):
        labels += dict.fromkeys([text, *names(text)])
    reading = ReadOptions(annotations=options["annotations"], **{k: options[k] for k in _READING})
    adata = read_with_labels(
        options["expression"], options["samples"], reading, labels, bool(options["zeros"])
    )
    for option in ("groupby", "fold_by", "gene_symbols"):
        options[option] = options.get(option) and storable_name(options[option])
    for option in _LISTS:
        texts = map(storable_name, options.get(option, ()))  # a column's name may hold a comma
        columns = [
            name for text in texts for name in ([text] if text in adata.obs else names(text))
        ]
        options[option] = columns or None
    may_be_elsewhere = "found" in options
    if (
        options["gene_symbols"]
        and options["gene_symbols"] not in adata.var
        and not may_be_elsewhere
    ):
        var = var_of(adata, options["use_raw"] and adata.raw is not None)
        column(var, options["gene_symbols"], "var")
    return adata


def read_found(path: Path) -> AnnData | None:
    """The discovery; None if the file may be a table of pairs."""
    path = existing(path / "result.h5ad" if path.is_dir() and path.suffix != ".zarr" else path)
    return read_stored(path) if path.suffix in (".h5ad", ".zarr") else None


def read_new_samples(options: dict[str, Any], found: AnnData | None) -> AnnData:
    """Where no labels show which way round the table is, the discovery's genes do."""
    try:
        return read_study(options)
    except InputError as error:
        if "genes_in" not in str(error) or options["genes_in"] or found is None:
            raise
        known = GeneLookup.in_adata(found, False, None).aliases["name"]
        for way in ("rows", "columns"):
            with collected_warnings(), suppress(InputError):
                if read_study(options | {"genes_in": way}).var_names.isin(known).any():
                    break
        else:
            raise
    options["genes_in"] = way
    return read_study(options)


def read_pairs(path: Path, cohort: AnnData, options: dict[str, Any]) -> pd.DataFrame:
    symbols = options["gene_symbols"] if options["gene_symbols"] in cohort.var else None
    return read_pair_list(path, GeneLookup.in_adata(cohort, False, symbols), options["encoding"])


def rewrite_values(adata: AnnData, options: dict[str, Any]) -> None:
    """Run the steps of ``pp`` that change the values."""
    for step, run in (
        ("counts", pp.normalize_counts),
        ("log", pp.log_transform),
        ("impute", pp.impute),
    ):
        if options[step]:
            given = {k: options[k] for k in _OPTIONS_OF_STEP[step] if options[k] is not None}
            run(
                adata,
                layer=options["layer"],
                **{k.removeprefix("impute_"): v for k, v in given.items()},
            )
            options["layer"] = options["layer"] if step == "impute" else None  # the logs go to X


def prepare_study(
    adata: AnnData, options: dict[str, Any], usual_min_sd: float | None = None
) -> dict[str, Any]:
    """Run the steps of ``pp`` that are wanted, and return the arguments that say what to use."""
    rewrite_values(adata, options)
    min_sd, mask = options["min_sd"], None if options["all_genes"] else options["mask_var"] or ...
    if min_sd is None and mask is ... and not options["use_raw"]:
        min_sd = usual_min_sd
    if min_sd is not None:
        pp.prescreen(adata, min_sd, layer=options["layer"])
    shared = ("group", "reference", "layer", "use_raw", "rng")
    return {**{name: options[name] for name in shared if name in options}, "mask_var": mask}
