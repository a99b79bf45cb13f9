"""Write files so that a failure leaves what was there before."""

import os
import re
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import pandas as pd

from ._messages import InputError, listing

_FORMULA_START = re.compile(r"^(?=\s*[=+\-@]|[\t\r'])")


def check_writable(folder: Path, names: Sequence[str], overwrite: bool, option: str) -> None:
    """Find out now, and without creating ``folder``, whether ``staged`` would succeed."""
    existing = [name for name in names if os.path.lexists(folder / name)]
    if blocked := [name for name in existing if (folder / name).is_dir()]:
        raise InputError(f"{folder / blocked[0]} is a folder. Move it, or write somewhere else.")
    if existing and not overwrite:
        raise InputError(
            f"{folder} already holds {listing(existing)}. Write somewhere else, or use {option}."
        )
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    try:
        Path(tempfile.mkdtemp(dir=nearest)).rmdir()
    except OSError as error:
        raise InputError(
            f"Cannot write in {folder}: {nearest}: {error.strerror}. Choose another folder."
        ) from None


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """Give a scratch folder whose files move into ``folder`` only once all are written."""
    folder.mkdir(parents=True, exist_ok=True)
    scratch = Path(tempfile.mkdtemp(prefix=".sigjeff-", dir=folder))
    try:
        yield scratch
        for path in sorted(scratch.iterdir()):
            path.replace(folder / path.name)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


@contextmanager
def staged_file(path: str | os.PathLike[str], overwrite: bool) -> Iterator[Path]:
    """The same for one file, after ``check_writable``."""
    target = Path(path).expanduser()
    check_writable(target.parent, [target.name], overwrite, "overwrite=True")
    with staged(target.parent) as scratch:
        yield scratch / target.name


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe.

    So does text that begins with one, so that removing it always gives the original.
    """
    table = table.copy()
    for name in table.columns[[not pd.api.types.is_numeric_dtype(t) for t in table.dtypes]]:
        table[name] = [v if pd.isna(v) else _FORMULA_START.sub("'", str(v)) for v in table[name]]
    # With CRLF, as RFC 4180 has it, a name that holds either character gets quoted.
    table.to_csv(path, index=False, lineterminator="\r\n")
