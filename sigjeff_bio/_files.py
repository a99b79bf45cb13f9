"""Write files so that a failure leaves what was there before."""

import errno
import os
import re
import shutil
import signal
import tempfile
import threading
import uuid
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import pandas as pd

from ._messages import InputError, listing

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_TERMINATING = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
_FORMULA_START = re.compile(r"^(?=\s*[=+\-@]|[\t\r'])")


def _check_free(folder: Path, names: Sequence[str], overwrite: bool, option: str) -> None:
    existing = [name for name in names if os.path.lexists(folder / name)]
    if blocked := [name for name in existing if (folder / name).is_dir()]:
        raise InputError(f"{folder / blocked[0]} is a folder. Move it, or write somewhere else.")
    if existing and not overwrite:
        raise InputError(
            f"{folder} already holds {listing(existing)}. Write somewhere else, or use {option}."
        )


def check_writable(folder: Path, names: Sequence[str], overwrite: bool, option: str) -> None:
    """Find out now, and without creating ``folder``, whether ``staged`` would succeed."""
    _check_free(folder, names, overwrite, option)
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    try:
        Path(tempfile.mkdtemp(dir=nearest)).rmdir()
    except OSError as error:
        raise InputError(
            f"Cannot write in {folder}: {nearest}: {error.strerror}. Choose another folder."
        ) from None


@contextmanager
def staged(
    folder: Path, names: Sequence[str] = (), overwrite: bool = True, option: str = ""
) -> Iterator[Path]:
    """Give a scratch folder whose files move into ``folder`` only once all are written.

    ``names`` are the files of one result. Another run may have written them meanwhile, so they
    are checked again. Those that this run does not write are removed, as they would mislead.
    """

    def publish() -> None:
        with _locked(folder):
            _check_free(folder, names, overwrite, option)
            written = sorted(path.name for path in scratch.iterdir())
            for name in written:
                (scratch / name).replace(folder / name)
            for name in set(names) - set(written):
                (folder / name).unlink(missing_ok=True)

    scratch = folder / f".sigjeff-{uuid.uuid4().hex[:12]}"
    with _tidying_up_before_termination():
        try:
            scratch.mkdir(parents=True)
            yield scratch
            uninterrupted(publish)
        except OSError as error:
            if error.errno not in _NO_ROOM:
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
    check_writable(target.parent, [target.name], overwrite, "overwrite=True")
    with staged(target.parent, [target.name], overwrite, "overwrite=True") as scratch:
        yield scratch / target.name


def uninterrupted(action: Callable[[], None]) -> None:
    """Finish ``action`` even after Ctrl-C, which only ever reaches the main thread."""
    with ThreadPoolExecutor(1) as pool:
        pool.submit(action).result()


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Wait for other runs that are moving files into ``folder``, where the system can lock it."""
    with ExitStack() as stack:
        with suppress(ImportError, OSError):  # Windows, and some network drives
            import fcntl

            stack.callback(os.close, handle := os.open(folder, os.O_RDONLY))
            fcntl.flock(handle, fcntl.LOCK_EX)
        yield


class _Terminated(BaseException):
    """A signal that would have ended the process at once."""


@contextmanager
def _tidying_up_before_termination() -> Iterator[None]:
    """Let the block unwind on SIGTERM or SIGHUP, and only then die of the signal."""

    def unwind(number: int, _: object) -> None:
        raise _Terminated(number)

    on_main_thread = threading.current_thread() is threading.main_thread()
    fatal = [n for n in _TERMINATING if on_main_thread and signal.getsignal(n) is signal.SIG_DFL]
    try:
        for number in fatal:
            signal.signal(number, unwind)
        yield
    except _Terminated as stop:
        if fatal:  # else an outer block has the signal, and is still to unwind
            signal.signal(stop.args[0], signal.SIG_DFL)
            signal.raise_signal(stop.args[0])
        raise
    finally:
        for number in fatal:
            signal.signal(number, signal.SIG_DFL)


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe.

    So does text that begins with one, so that removing it always gives the original.
    """
    table = table.copy()
    for name in table.columns[[not pd.api.types.is_numeric_dtype(t) for t in table.dtypes]]:
        table[name] = [v if pd.isna(v) else _FORMULA_START.sub("'", str(v)) for v in table[name]]
    # With CRLF, as RFC 4180 has it, a name that holds either character gets quoted.
    table.to_csv(path, index=False, lineterminator="\r\n")
