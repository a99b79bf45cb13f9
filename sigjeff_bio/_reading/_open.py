"""From a path to what the file holds. Its content decides, since many an ".xls" is text."""

import difflib
import os
from pathlib import Path

from anndata import AnnData

from .._messages import InputError
from ._bioconductor import read_r_file
from ._decode import HDF5, ZIP, first_bytes, read_lines
from ._formats import cls, gct, geo, refused, tenx
from ._grid import Grid, split_delimited
from ._options import ReadOptions
from ._stored import read_stored
from ._typed import TypedTable


def existing(path: str | os.PathLike[str]) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Expected the path of a file, not {type(path).__name__}.")
    file = Path(path).expanduser()
    if not file.exists():
        beside = [entry.name for entry in file.parent.iterdir()] if file.parent.is_dir() else []
        nearest = difflib.get_close_matches(file.name, beside, n=1)
        hint = f"Did you mean {file.with_name(nearest[0])}?" if nearest else "Check the path."
        raise FileNotFoundError(f"There is no file {file}. {hint}")
    return file


def open_file(
    path: Path, options: ReadOptions, used: set[str]
) -> AnnData | Grid | TypedTable | cls.Classes:
    """Adds the options that it ``used``."""
    if not (path.is_dir() or path.is_file()):
        raise InputError(f"{path} is a pipe or a device. Save its content to a file first.")
    start = b"" if path.is_dir() else first_bytes(path)
    suffix = Path(path.name.lower().removesuffix(".gz")).suffix
    if read_10x := tenx.reader(path, start):
        used.add("assay")
        return read_10x(options.assay)
    if suffix in (".rds", ".rda", ".rdata") and not path.is_dir():
        found = read_r_file(path, options.assay)
        used.update(["assay"] if isinstance(found, AnnData) else [])
        return found
    refused.check_file(path, start)
    if path.is_dir() or start.startswith(HDF5) or suffix == ".h5ad":
        return read_stored(path)
    if start.startswith(ZIP):
        from ._excel import read_worksheet  # slow to import

        used.add("worksheet")
        return read_worksheet(path, options.worksheet)

    used.add("encoding")
    lines = read_lines(path, options.encoding)
    refused.check_lines(path, lines)
    if suffix == ".cls" or cls.matches(lines):
        return cls.read(path, lines)
    used.add("delimiter")
    for own_rules in (gct, geo):
        if options.separator in (None, "\t") and own_rules.matches_text(lines):
            return own_rules.split(path, lines)
    return split_delimited(path, lines, options.separator)
