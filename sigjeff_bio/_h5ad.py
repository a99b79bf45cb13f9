"""Write an h5ad file so that a full disk is an error, and not a crash."""

import io
from pathlib import Path
from typing import Any

import h5py
from anndata import AnnData
from anndata.io import write_elem

from ._interruptions import uninterrupted


class _NeverFailing(io.RawIOBase):
    """A file that goes on in memory after a failed write, which HDF5 does not survive."""

    def __init__(self, file: Any) -> None:
        self._file, self.error = file, None

    def write(self, data: Any) -> int:
        start, rest = self.tell(), memoryview(data).cast("B")
        try:
            while rest:
                rest = rest[self._file.write(rest) :]
        except OSError as error:
            self._move_to_memory(error, start)
            self._file.write(data)
        return self.tell() - start

    def truncate(self, size: int | None = None) -> int:
        try:
            return self._file.truncate(size)
        except OSError as error:
            self._move_to_memory(error, self.tell())
            return size or 0

    def _move_to_memory(self, error: Any, position: int) -> None:
        self._file.seek(0)
        self._file, self.error = io.BytesIO(self._file.read()), error
        self._file.seek(position)

    def readinto(self, buffer: Any) -> int:
        return self._file.readinto(buffer)

    def seek(self, offset: int, whence: int = 0) -> int:
        return self._file.seek(offset, whence)


def write_h5ad(adata: AnnData, path: Path) -> None:
    """As ``adata.write_h5ad(path)``, for data in memory."""
    for table in (adata.obs, adata.var, *([] if adata.raw is None else [adata.raw.var])):
        adata.strings_to_categoricals(table)

    def write() -> None:
        with (
            path.open("w+b", buffering=0) as file,
            h5py.File(target := _NeverFailing(file), "w") as store,
        ):
            write_elem(store, "/", adata)
        if target.error:
            raise target.error

    uninterrupted(write)  # nor does HDF5 survive Ctrl-C within a write
