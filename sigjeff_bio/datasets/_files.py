"""Where the data files are: shipped, in the user's folder, or in the download cache."""

import os
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import pooch

from .._messages import InputError

FOLDER_VARIABLE = "SIGJEFF_DATA_DIR"


class Remote(NamedTuple):
    subfolder: str  # where the file may be within the user's folder
    name: str
    url: str
    sha256: str


def shipped(name: str) -> Path:
    """A file of ``data/``, which a wheel holds inside the package."""
    package = Path(__file__).parent.parent
    in_wheel = package / "_data" / name
    return in_wheel if in_wheel.exists() else package.parent / "data" / name


def fetch(remotes: Sequence[Remote]) -> list[Path]:
    """Find or download each file. The user's folder is only ever read."""
    cache = Path(pooch.os_cache("sigjeff-bio"))
    try:
        return [_in_own_folder(remote) or _download(remote, cache) for remote in remotes]
    except InputError:
        raise
    except (OSError, ValueError) as error:  # pooch reports a wrong hash as a ValueError
        wanted = "".join(f"\n  {remote.name}: {remote.url}" for remote in remotes)
        raise OSError(
            f"Could not download the data. Get these files another way, and put them in {cache}, "
            f"or in any folder that you name in {FOLDER_VARIABLE}:{wanted}\nThe cause: {error}"
        ) from None


def own_copy(remote: Remote) -> Path | None:
    """The file in the user's folder, or in its subfolder for the study."""
    if not (folder := os.environ.get(FOLDER_VARIABLE)):
        return None
    paths = (Path(folder, part, remote.name).expanduser() for part in ("", remote.subfolder))
    return next((path for path in paths if path.is_file()), None)


def _in_own_folder(remote: Remote) -> Path | None:
    if (path := own_copy(remote)) is None:
        return None
    if pooch.file_hash(str(path)) != remote.sha256:
        raise InputError(
            f"{path} is not the published file: its SHA-256 hash differs. "
            f"Replace it with {remote.url}"
        )
    return path


def _download(remote: Remote, cache: Path) -> Path:
    return Path(pooch.retrieve(remote.url, f"sha256:{remote.sha256}", remote.name, cache))


def r_object(remote: Remote) -> Any:
    """The one object of an rda file, with its slots as attributes. This needs no R."""
    import rdata  # slow to import

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Missing constructor")
        (found,) = rdata.read_rda(fetch([remote])[0], default_encoding="utf8").values()
    return found
