"""From a command's options to the AnnData, and to the arguments that all tools take."""

from typing import Any

import click
from anndata import AnnData

from .. import pp
from .._input import column, var_of
from ..io._options import ReadOptions
from ..io._read import read_with_labels, storable_name
from ._types import names

_READING = (
    "genes_in", "sample_column", "delimiter", "decimal", "encoding",
    "worksheet", "samples_worksheet", "assay",
)  # fmt: skip
_LISTS = ("block", "covariates")


def check_gene_choice(options: dict[str, Any]) -> None:
    if (options["min_sd"] is not None) + bool(options["mask_var"]) + options["all_genes"] > 1:
        raise click.UsageError("Give only one of --min-sd, --mask-var and --all-genes.")
    if options["min_sd"] is not None and options["use_raw"]:
        raise click.UsageError("--min-sd screens X or a layer, not raw.X. Use --mask-var instead.")


def read_study(options: dict[str, Any]) -> AnnData:
    """Read the files, and respell the columns in ``options`` as the AnnData has them."""
    labels = [options["groupby"], *filter(None, [options.get("fold_by")])]
    for text in (text for option in _LISTS for text in options[option]):
        labels += dict.fromkeys([text, *names(text)])
    reading = ReadOptions(annotations=options["annotations"], **{k: options[k] for k in _READING})
    adata = read_with_labels(options["expression"], options["samples"], reading, labels)
    for option in ("groupby", "fold_by", "gene_symbols"):
        options[option] = options.get(option) and storable_name(options[option])
    for option in _LISTS:
        texts = map(storable_name, options[option])  # a column's own name may hold a comma
        columns = [
            name for text in texts for name in ([text] if text in adata.obs else names(text))
        ]
        options[option] = columns or None
    if options["gene_symbols"] and options["gene_symbols"] not in adata.var:
        var = var_of(adata, options["use_raw"] and adata.raw is not None)
        column(var, options["gene_symbols"], "var")
    return adata


def choose_genes(
    adata: AnnData, options: dict[str, Any], usual_min_sd: float | None = None
) -> dict[str, Any]:
    """Prescreen if that is wanted, and return the arguments that say which data to use."""
    min_sd, mask = options["min_sd"], None if options["all_genes"] else options["mask_var"] or ...
    if min_sd is None and mask is ... and not options["use_raw"]:
        min_sd = usual_min_sd
    if min_sd is not None:
        pp.prescreen(adata, min_sd, layer=options["layer"])
    shared = ("group", "reference", "layer", "use_raw", "rng")
    return {**{name: options[name] for name in shared}, "mask_var": mask}
