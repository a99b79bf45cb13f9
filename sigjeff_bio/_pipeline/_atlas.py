"""From cells to a search of the donors' sums for each cell type."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from anndata import AnnData

from .. import pp
from .._input import _options
from .._messages import InputError, collected_warnings, listing, option, warn
from .._responses import label_codes, response_of
from ._options import for_tool
from ._outcome import Outcome
from ._pipeline import Pipeline

_OF_THE_SUMS = ("by", "min_cells", "layer", "use_raw")


@dataclass(frozen=True)
class CellType:
    name: str
    n_cells: int
    outcome: Outcome | None  # None if it could not be searched
    notes: list[str]  # the warnings, or the error


def sum_cells(adata: AnnData, options: Mapping[str, Any]) -> AnnData:
    """The counts are taken from their usual layer, unless the options name a matrix."""
    is_named = options.get("layer") or options.get("use_raw") or options.get("assay")
    usual: dict[str, Any] = {"layer": "counts"} if "counts" in adata.layers and not is_named else {}
    return pp.pseudobulk(adata, **for_tool(pp.pseudobulk, options) | usual)


def each_cell_type(adata: AnnData, options: Mapping[str, Any]) -> Iterator[CellType]:
    """A donor's classes and blocks get sums of their own, which the search then counts as one."""
    by, unit = options.get("by"), options["unit"]
    for name, value in (("by", by or ""), ("unit", unit)):
        if not isinstance(value, str):
            raise InputError(f"{option(name)} must be the name of one column.")
    labels = [options["groupby"]] if response_of(options).class_names else []
    apart = [*filter(None, [by]), *labels, *_options.as_list(options.get("block") or [])]
    sums = sum_cells(adata, {**options, "by": apart})
    named = [options["groupby"], *_options.as_list(options.get("covariates") or [])]
    if varying := [name for name in named if name in adata.obs and name not in sums.obs]:
        raise InputError(
            f"{listing(varying)} varies among the cells of one {unit!r}, so their sum has no value "
            f"of it. Leave it out, or if it holds batches, give it as {option('block')}."
        )
    search = {name: value for name, value in options.items() if name not in _OF_THE_SUMS}
    pipeline = Pipeline("sigjeff", search | {"normalize": "tmm"})
    notes: dict[str, list[str]] = {}
    codes, names = label_codes(sums.obs[by]) if by else (np.zeros(sums.n_obs), ["all cells"])
    for name in label_codes(adata.obs[by])[1] if by else names:
        own, outcome = sums[codes == (names.index(name) if name in names else -1)].copy(), None
        with collected_warnings() as said:
            try:
                if not own.n_obs:
                    raise InputError(f"No donor has enough cells. Lower {option('min_cells')}.")
                outcome = pipeline.run(own)
            except InputError as error:
                said.append(f"Not searched. {error}")
        for text in dict.fromkeys(said):
            notes[text] = [*notes.get(text, []), name]
        yield CellType(name, int(own.obs["n_cells"].sum()), outcome, [*dict.fromkeys(said)])
    for text, types in notes.items():
        warn(f"For {listing(types)}: {text}")
