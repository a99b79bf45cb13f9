"""AnnData's own files."""

import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import anndata
import h5py
import numpy as np
import zarr

from .._messages import InputError
from .._system import require_memory

_REMEDY = "In Python, open it with anndata.read_h5ad(path, backed='r'), which the tools accept."


def read_stored(path: Path) -> anndata.AnnData:
    """An h5ad file or a zarr folder."""
    try:
        if path.is_dir():
            size = sum(_array_sizes(zarr.open_group(str(path), mode="r")))
        else:
            with h5py.File(path) as file:
                size = sum(_array_sizes(file))
        require_memory(size, f"Reading {path}", _REMEDY)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".* names are not unique")  # the tools say more
            return anndata.read_zarr(path) if path.is_dir() else anndata.read_h5ad(path)
    except (InputError, MemoryError, PermissionError):
        raise
    except Exception as error:  # a foreign or damaged file fails in many ways
        kind = (
            "a folder, but not a zarr store of an AnnData"
            if path.is_dir()
            else "not a readable h5ad file"
        )
        raise InputError(
            f"{path} is {kind} ({error}). Check the path, or write it again."
        ) from None


@contextmanager
def opened_lazily(path: Path) -> Iterator[anndata.AnnData]:
    """An h5ad file whose matrices all stay on disk. anndata's backed mode would load the layers."""

    def lazy(item: Any) -> Any:
        return item if isinstance(item, h5py.Dataset) else anndata.io.sparse_dataset(item)

    with ExitStack() as stack:
        try:
            file = stack.enter_context(h5py.File(path))
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", ".* names are not unique")
                adata = anndata.AnnData(
                    lazy(file["X"]) if "X" in file else None,
                    *(anndata.io.read_elem(file[name]) for name in ("obs", "var")),
                    uns=anndata.io.read_elem(file["uns"]) if "uns" in file else None,
                    layers={name: lazy(item) for name, item in file.get("layers", {}).items()},
                    raw={"X": lazy(file["raw/X"]), "var": anndata.io.read_elem(file["raw/var"])}
                    if "raw/X" in file
                    else None,
                )
        except PermissionError:
            raise
        except Exception:  # an old layout, or a damaged file, of which the usual reader can tell
            adata = read_stored(path)
        yield adata


def _array_sizes(group: Any) -> Iterator[float]:
    for name in group:
        item = group[name]
        if hasattr(item, "dtype"):
            yield float(np.prod(item.shape or 1, dtype=float)) * item.dtype.itemsize
        else:
            yield from _array_sizes(item)
