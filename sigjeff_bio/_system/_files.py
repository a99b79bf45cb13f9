"""Write files so that a failure leaves what was there before."""

import errno
import os
import re
import shutil
import tempfile
import uuid
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

import pandas as pd

from .._messages import InputError, listing, option
from ._interruptions import tidying_up_before_termination, uninterrupted

NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_FORMULA_START = re.compile(r"^(?=\s*[=+\-@]|[\t\r'])")


def _check_free(folder: Path, names: Sequence[str], overwrite: bool, permission: str) -> None:
    existing = [name for name in names if os.path.lexists(folder / name)]
    if blocked := [name for name in existing if (folder / name).is_dir()]:
        raise InputError(f"{folder / blocked[0]} is a folder. Move it, or write somewhere else.")
    if existing and not overwrite:
        raise InputError(
            f"{folder} already holds {listing(existing)}. Write somewhere else, or use "
            f"{permission}."
        )


def check_writable(folder: Path, names: Sequence[str], overwrite: bool, permission: str) -> None:
    """Find out now, and without creating ``folder``, whether ``staged`` would succeed."""
    _check_free(folder, names, overwrite, permission)
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    try:
        Path(tempfile.mkdtemp(dir=nearest)).rmdir()
    except OSError as error:
        raise InputError(
            f"Cannot write in {folder}: {nearest}: {error.strerror}. Choose another folder."
        ) from None


@contextmanager
def staged(
    folder: Path, names: Sequence[str] = (), overwrite: bool = True, permission: str = ""
) -> Iterator[Path]:
    """Give a scratch folder whose files move into ``folder`` only once all are written.

    ``names`` are the files of one result. Another run may have written them meanwhile, so they
    are checked again. Those that this run does not write are removed, as they would mislead.
    """

    def publish() -> None:
        with _locked(folder):
            _check_free(folder, names, overwrite, permission)
            written = sorted(path.name for path in scratch.iterdir())
            for name in written:
                (scratch / name).replace(folder / name)
            for name in set(names) - set(written):
                (folder / name).unlink(missing_ok=True)

    scratch = folder / f".sigjeff-{uuid.uuid4().hex[:12]}"
    with tidying_up_before_termination():
        try:
            scratch.mkdir(parents=True)
            yield scratch
            uninterrupted(publish)
        except OSError as error:
            if error.errno not in NO_ROOM:
                raise
            raise OSError(
                error.errno,
                f"{os.strerror(error.errno)}. What was there is as it was. Free some space, or "
                "write somewhere else",
                str(folder),
            ) from None
        finally:
            shutil.rmtree(scratch, ignore_errors=True)


@contextmanager
def staged_file(path: str | os.PathLike[str], overwrite: bool) -> Iterator[Path]:
    """The same for one file, after ``check_writable``."""
    target = Path(path).expanduser()
    check_writable(target.parent, [target.name], overwrite, option("overwrite", True))
    with staged(target.parent, [target.name], overwrite, option("overwrite", True)) as scratch:
        yield scratch / target.name


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Wait for other runs that are moving files into ``folder``, where the system can lock it."""
    with ExitStack() as stack:
        with suppress(ImportError, OSError):  # Windows, and some network drives
            import fcntl

            stack.callback(os.close, handle := os.open(folder, os.O_RDONLY))
            fcntl.flock(handle, fcntl.LOCK_EX)
        yield


def write_csv(table: pd.DataFrame, path: Path) -> None:
    path.write_text(csv_text(table), encoding="utf-8", newline="")


def csv_text(table: pd.DataFrame) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe.

    So does text that begins with one, so that removing it always gives the original.
    """
    table = table.copy()
    for place, dtype in enumerate(table.dtypes):
        if not pd.api.types.is_numeric_dtype(dtype):
            table.isetitem(place, [*map(_protected, table.iloc[:, place])])
    table.columns = [*map(_protected, table.columns)]  # they may be the names of samples
    # With CRLF, as RFC 4180 has it, a name that holds either character gets quoted.
    return table.to_csv(index=False, lineterminator="\r\n")


def _protected(cell: Any) -> Any:
    return cell if pd.isna(cell) else _FORMULA_START.sub("'", str(cell))


def from_csv_text(cell: str) -> str:
    """A text of ``csv_text`` without the apostrophe that it added."""
    return cell[1:] if cell.startswith("'") and _FORMULA_START.match(cell[1:]) else cell
