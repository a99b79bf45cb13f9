"""Flat parameters and tables that h5ad and zarr can hold."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .._messages import InputError, function, listing, option, warn
from .._version import __version__

FORMAT_VERSION = (
    4  # adds to the earlier ones only parameters and tables that readers can do without
)
REWRITES = ("normalize_counts", "log_transform", "impute")  # the steps that change the values
PREPARATIONS = ("pseudobulk", *REWRITES, "prescreen", "shared_genes")
TOOLS = (
    "read",
    "source",
    *PREPARATIONS,
    "sigjeff",
    "forecast",
    "partners",
    "markers",
    "validate",
    "predict",
    "sam",
    "compare",
)
_VAR_COLUMNS = {"sigjeff": ("rank", "partner"), "sam": ("rank", "score", "qval")}
VAR_NAMES = ("id", "rank", "partner", "score", "qval")  # of any tool, after its key

GROUP_FLAGS = ("unequal_spread", "level_link", "depth_link")  # that tl.markers keeps for each group
# What tl.validate records of the discovery, as found_<name>.
OF_A_DISCOVERY = (
    "groupby", "group", "reference", "n_samples", "n_group", "n_reference", "block", "covariates",
    "digest_of_labels", "unit",
)  # fmt: skip
PRESCREEN_FACTS = ("min_sd", "n_genes", "n_passed", "n_missing")
# What every result of a tool has, in any format. anndata.concat can drop some and keep the rest.
_OF_THE_DATA = ("groupby", "numeric", "use_raw", "n_samples", "n_genes", "n_masked", "left_out")
_REQUIRED = {
    "read": ("unmatched",),
    "source": ("values",),
    "normalize_counts": ("n_genes", "n_expressed"),
    "pseudobulk": ("unit", "dropped", "varying"),
    "log_transform": ("zeros",),
    "impute": ("method", "n_genes", "n_dropped", "dropped"),
    "prescreen": PRESCREEN_FACTS,
    "shared_genes": ("n_genes", "n_shared"),
    "sigjeff": (*_OF_THE_DATA, "pairs", "genes", "nominal_null", "best_null"),
    "forecast": ("pairs", "lists", "stand_ins", "digest_of_search"),
    "partners": (*_OF_THE_DATA, "partners", "best_null"),
    "markers": (*_OF_THE_DATA, "pairs", "groups"),
    "validate": (*_OF_THE_DATA, "pairs", "frozen"),
    "predict": ("weights", "intercept"),
    "sam": (*_OF_THE_DATA, "genes", "fdr"),
    "compare": (*_OF_THE_DATA, "errors", "folds"),
}

Param = str | int | float | bool | None


@dataclass(frozen=True)
class Result:
    """A stored result. A parameter that was None is absent: read it with ``params.get``."""

    params: dict[str, Any]
    tables: dict[str, pd.DataFrame]


def check_target(adata: AnnData, key: str, tool: str, copy: bool) -> None:
    """Refuse, before any work, a place that cannot hold the result or holds something else."""
    if not isinstance(adata, AnnData):
        raise InputError(
            f"Expected an AnnData, not {type(adata).__name__}. Use sj.read for a file, or "
            "anndata.AnnData(table) for a samples-by-genes DataFrame."
        )
    if adata.is_view and adata.isbacked and not copy:
        raise InputError(
            "A view of a backed AnnData cannot hold results. Pass the whole object and choose "
            "with group, reference and mask_var, or load the view with .to_memory()."
        )
    if not isinstance(key, str) or key.strip(". ") == "" or set(key) & set("/\\\0"):
        raise InputError(
            f"key_added={key!r} cannot be saved in an h5ad or zarr file. "
            "Use a name without slashes, such as 'sigjeff_aml'."
        )
    if key in adata.uns and _tool_of(adata.uns[key]) != tool:
        raise InputError(
            f"adata.uns[{key!r}] holds something other than a result of {step(tool)}. "
            "Choose another key_added, or delete that entry."
        )


def save(
    adata: AnnData,
    key: str,
    tool: str,
    params: Mapping[str, Param],
    tables: Mapping[str, pd.DataFrame],
    var: Mapping[str, Any] | None = None,
) -> None:
    """Replace ``uns[key]`` and the ``var`` columns ``<key>_<name>`` that belong to it.

    ``adata`` must come from ``writable``.
    """
    entry: dict[str, Any] = {name: _storable(table) for name, table in tables.items()}
    entry["params"] = {
        "tool": tool,
        "format_version": FORMAT_VERSION,
        "package_version": __version__,
        **{name: value for name, value in params.items() if value is not None},
    }
    entry["params"]["n_parts"] = len(entry) + len(entry["params"]) + 1
    foreign = [f"{key}_{name}" for name in var or {} if f"{key}_{name}" in adata.var]
    if foreign and _tool_of(adata.uns.get(key)) != tool:
        warn(
            f"Replaced the columns {listing(foreign)} of var, which belong to no stored result. "
            "To keep such columns, choose another key_added."
        )
    remove(adata, key, tool)
    for name, values in (var or {}).items():
        adata.var[f"{key}_{name}"] = values
    adata.uns[key] = entry


def remove(adata: AnnData, key: str, tool: str) -> None:
    """Delete a result of ``tool``, if there is one, with its ``var`` columns."""
    if _tool_of(adata.uns.get(key)) == tool:
        renamed = adata.uns.pop(key)["params"].get("renamed_genes")
        for name in [*_VAR_COLUMNS.get(tool, ()), *(["id"] if renamed else [])]:
            if f"{key}_{name}" in adata.var:
                del adata.var[f"{key}_{name}"]


def writable(adata: AnnData, copy: bool) -> AnnData:
    """The object to write to. A view becomes an object of its own; its parent is untouched."""
    if copy:
        return adata.to_memory(copy=True) if adata.isbacked else adata.copy()
    if adata.is_view:
        adata._init_as_actual(adata.copy())  # what anndata itself does, less its warning
    return adata


@contextmanager
def all_or_nothing(adata: AnnData) -> Iterator[None]:
    """Put ``var`` and ``uns`` back if anything, Ctrl-C included, stops a run of tools."""
    var, uns = adata.var.copy(), dict(adata.uns)
    try:
        yield
    except BaseException:
        adata.var, adata.uns = var, uns
        raise


def load(adata: AnnData, key: str, *tools: str) -> Result:
    """Return copies of what one of ``tools`` stored under ``key``."""
    if _tool_of(adata.uns.get(key)) not in tools:
        found = [name for name in adata.uns if has(adata, name, *tools)]
        steps = " or ".join(map(step, tools))
        other = f", or set {option('key')} to one of {listing(found)}" if found else ""
        raise InputError(f"adata.uns[{key!r}] holds no result of {steps}. Run that first{other}.")
    entry = adata.uns[key]
    params = {
        name: value.item() if isinstance(value, np.generic) else value
        for name, value in entry["params"].items()
    }
    if params.get("format_version", 0) > FORMAT_VERSION:
        raise InputError(
            f"adata.uns[{key!r}] was written by sigjeff-bio {params.get('package_version')}, in a "
            f"format that {__version__} does not know. Upgrade sigjeff-bio."
        )
    if not _is_whole(entry):
        raise InputError(
            f"adata.uns[{key!r}] holds only a part of a result, as is left when anndata.concat "
            f"merges different ones. Run {step(params['tool'])} on the joined data."
        )
    tables = {name: _restored(table) for name, table in entry.items() if name != "params"}
    return Result(params, tables)


def params_of(adata: AnnData, tool: str) -> dict[str, Any]:
    """The parameters that ``tool`` stored under its own name; none if it has not run."""
    return load(adata, tool, tool).params if has(adata, tool, tool) else {}


def keys(adata: AnnData) -> list[str]:
    """Where this package's results are in ``uns``."""
    return [key for key in adata.uns if has(adata, key, *TOOLS)]


def goes_with(adata: AnnData, key: str, tool: str, search_key: str) -> bool:
    """Tell whether ``key`` holds a result of ``tool`` on the same data as a SigJEff result."""
    if not has(adata, key, tool) or not has(adata, search_key, "sigjeff"):
        return False
    theirs, ours = adata.uns[key], adata.uns[search_key]
    same = (
        "groupby",
        "group",
        "reference",
        "unit",
        "event",
        "layer",
        "use_raw",
        "n_group",
        "n_reference",
        "n_genes",
    )
    if any(theirs["params"].get(name) != ours["params"].get(name) for name in same):
        return False
    if "checksums" not in theirs or "checksums" not in ours:  # format 1
        return theirs["params"].get("mask_var") == ours["params"].get("mask_var")
    return sorted(theirs["checksums"]["by_label"]) == sorted(ours["checksums"]["by_label"])


def has(adata: AnnData, key: str, *tools: str) -> bool:
    """Tell whether one of ``tools`` stored a result under ``key``, and it is still whole."""
    return _tool_of(adata.uns.get(key)) in tools and _is_whole(adata.uns[key])


def _is_whole(entry: Mapping[str, Any]) -> bool:
    params = entry["params"]
    required = ("format_version", "package_version", *_REQUIRED[params["tool"]])
    if not all(name in entry or name in params for name in required):
        return False
    return params["format_version"] == 1 or len(entry) + len(params) >= params.get(
        "n_parts", np.inf
    )


def step(tool: str) -> str:
    """The public name of a tool."""
    return function(tool if tool == "read" else f"{'pp' if tool in PREPARATIONS else 'tl'}.{tool}")


def _tool_of(entry: object) -> str | None:
    params = entry.get("params") if isinstance(entry, Mapping) else None
    return params.get("tool") if isinstance(params, Mapping) else None


def _text_columns(table: pd.DataFrame) -> list[str]:
    return [name for name, kind in table.dtypes.items() if not pd.api.types.is_numeric_dtype(kind)]


def _storable(table: pd.DataFrame) -> pd.DataFrame:
    # Categoricals are the one text type that every anndata writes when empty or incomplete.
    table = table.reset_index(drop=True)
    for name in _text_columns(table):
        table[name] = text_categorical(table[name])
    return table


def _restored(table: pd.DataFrame) -> pd.DataFrame:
    table = table.reset_index(drop=True)
    for name in _text_columns(table):
        table[name] = table[name].astype(object)
    return table


def text_categorical(values: Any) -> pd.Categorical:
    """Hold text, some of it missing, in a form that every supported anndata can write."""
    codes, names = pd.factorize(np.asarray(values, dtype=object))
    return pd.Categorical.from_codes(codes, pd.Index(names, dtype=object))
