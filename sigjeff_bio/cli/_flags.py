"""From the flags of a command to the options of the pipeline."""

from collections.abc import Mapping
from typing import Any

import click
from anndata import AnnData
from click.core import ParameterSource

from .._messages import OptionError
from .._pipeline import Pipeline, known_options
from .._system import storable_name
from ._types import names

_COLUMNS, _LISTS = (
    ("groupby", "event", "unit", "fold_by", "gene_symbols"),
    ("block", "covariates", "by"),
)


def typed(flags: Mapping[str, Any]) -> dict[str, Any]:
    """Only those that the user gave; the tools have the same defaults."""
    source = click.get_current_context().get_parameter_source
    return {
        name: value for name, value in flags.items() if source(name) is not ParameterSource.DEFAULT
    }


def pipeline_for(tool: str, given: Mapping[str, Any]) -> Pipeline:
    """Files that the flags name are left to the caller, who must read them."""
    if given.get("counts") and given.get("log"):
        raise OptionError("--counts takes the log itself. Leave out --log.")
    if "impute_method" in given and not given.get("impute") and "found" not in given:
        raise OptionError("--impute-method has no effect without --impute.")
    for one_of in (
        ("min_sd", "mask_var", "all_genes"),
        ("shortlist", "proven", "pairs"),
        ("counts", "log", "as_is"),
        ("impute", "as_is"),
        ("shared_with", "all_genes"),
    ):
        if sum(given.get(name, False) is not False for name in one_of) > 1:
            *first, last = (f"--{name.replace('_', '-')}" for name in one_of)
            raise OptionError(f"Give only one of {', '.join(first)} and {last}.")
    options = {name: given[name] for name in (*known_options(tool), "assay") if name in given}
    meanings: dict[str, dict[str, Any]] = {
        "counts": {"normalize": "tmm"},
        "log": {"normalize": "log"},
        "impute_method": {"impute": given.get("impute_method")},
        "as_is": {"normalize": "none", "impute": False},
        "all_genes": {"mask_var": None},
        "shortlist": {"pairs": "shortlist"},
        "proven": {"pairs": "proven"},
    }
    for flag in filter(given.get, meanings):
        options |= meanings[flag]
    if options.get("numeric") is False:  # --no-numeric leaves it to a discovery
        del options["numeric"]
    return Pipeline(tool, options)


def wanted_labels(given: Mapping[str, Any]) -> list[str]:
    """The rows or columns that a reader must keep as annotation."""
    texts = [text for name in _LISTS for text in given.get(name, ())]
    single = [given[name] for name in ("groupby", "event", "unit", "fold_by") if given.get(name)]
    return list(dict.fromkeys([*single, *texts, *(name for text in texts for name in names(text))]))


def columns_in(adata: AnnData, given: Mapping[str, Any]) -> dict[str, Any]:
    """The options that name columns, spelled as ``adata`` has those."""
    columns: dict[str, Any] = {
        name: storable_name(given[name]) for name in _COLUMNS if given.get(name)
    }
    for flag in filter(given.get, _LISTS):
        texts = map(storable_name, given[flag])  # a column's name may hold a comma
        columns[flag] = [
            name for text in texts for name in ([text] if text in adata.obs else names(text))
        ]
    return columns
