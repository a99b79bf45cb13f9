"""What every command on a user's study does: read the files, run the pipeline, and write."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path
from typing import Any

import pandas as pd
from anndata import AnnData

from .._identity import GeneLookup
from .._input import gene_lookup, var_of
from .._messages import InputError
from .._model import Classifier, open_found
from .._preparation import Preparation, found_params
from .._reading import (
    ReadOptions,
    annotate_genes,
    existing,
    read_genes,
    read_pair_list,
    read_with_labels,
)
from ._flags import columns_in, pipeline_for, typed, wanted_labels
from ._outputs import check_folder, write_outcome


def analyse(tool: str, flags: Mapping[str, Any]) -> None:
    given = typed(flags)
    pipeline = pipeline_for(tool, given)
    check_folder(tool, flags)
    with client_at(given.get("scheduler")) as client:
        found = _read_discovery(given["found"]) if "found" in given else None
        adata = read_study(given, found)
        more = columns_in(adata, given) | {"client": client}
        more |= {} if found is None else {"found": found}
        more |= pair_lists(given | more, found if isinstance(found, AnnData) else adata)
        more |= second_cohort(given, adata, "shared_with")
        write_outcome(tool, pipeline.run(adata, **more), flags)


def make_classifier(flags: Mapping[str, Any]) -> None:
    given = typed(flags)
    pipeline = pipeline_for("classifier", {k: v for k, v in given.items() if k != "found"})
    check_folder("classifier", flags)
    if not isinstance(found := _read_discovery(given["found"]), AnnData):
        raise InputError("--found must be the result.h5ad of `sigjeff run`, or its folder.")
    more = columns_in(found, given) | second_cohort(given, found, "genes")
    write_outcome("classifier", pipeline.run(found, **more), flags)


def _read_discovery(path: Path) -> AnnData | Classifier | None:
    """None if the file may be a table of pairs."""
    if path.is_dir() and path.suffix != ".zarr":
        inside = [path / name for name in ("result.h5ad", "model.json")]
        path = next((one for one in inside if one.exists()), inside[0])
    return open_found(path) if existing(path).suffix in (".h5ad", ".zarr", ".json") else None


def second_cohort(given: Mapping[str, Any], first: AnnData, name: str) -> dict[str, Any]:
    """The genes of the file --shared-with, as the option ``name``."""
    if "shared_with" not in given:
        return {}
    return {name: read_genes(given["shared_with"], _known(gene_lookup(first, False, None)))}


def _known(genes: GeneLookup) -> set[str]:
    return {*genes.by_name.places, *genes.by_symbol.places}


def reading_options(given: Mapping[str, Any]) -> ReadOptions:
    return ReadOptions(
        **{one.name: given[one.name] for one in fields(ReadOptions) if one.name in given}
    )


def read_study(given: Mapping[str, Any], found: AnnData | Classifier | None) -> AnnData:
    reading = reading_options(given)
    zeros, known = given.get("zeros"), set[str]()
    if found is not None:  # where no labels show which way round the table is, its genes do
        params = found_params(found, given.get("found_key", "sigjeff"))
        zeros = zeros or Preparation.of_result(params).zeros
        known = _known(
            gene_lookup(found, params["use_raw"], None)
            if isinstance(found, AnnData)
            else found._lookup
        )
    adata = read_with_labels(
        given["expression"],
        given.get("samples"),
        reading,
        wanted_labels(given),
        bool(zeros),
        known_genes=known,
    )
    if "gene_annotations" in given:
        annotate_genes(adata, given["gene_annotations"], reading.encoding)
    return adata


def pair_lists(options: Mapping[str, Any], cohort: AnnData) -> dict[str, pd.DataFrame]:
    """The options that are files of pairs among the genes of ``cohort``, as tables."""
    use_raw, symbols = (
        bool(options.get("use_raw")) and cohort.raw is not None,
        options.get("gene_symbols"),
    )
    paths = {
        name: options[name]
        for name in ("candidates", "found", "pairs")
        if isinstance(options.get(name), Path)
    }
    if not paths:
        return {}
    lookup = gene_lookup(
        cohort, use_raw, symbols if symbols in (*cohort.var, *var_of(cohort, use_raw)) else None
    )
    return {
        name: read_pair_list(path, lookup, options.get("encoding")) for name, path in paths.items()
    }


@contextmanager
def client_at(address: str | None) -> Iterator[Any]:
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
