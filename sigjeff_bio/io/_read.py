import difflib
import os
from collections.abc import Sequence
from pathlib import Path

import pandas as pd
from anndata import AnnData

from .. import _store
from .._input import _options, unique_names
from .._messages import InputError, listing, warn
from . import _annotations, _gct, _geo, _sheet
from ._bioconductor import read_rds
from ._excel import read_worksheet
from ._expression import from_table
from ._grid import Grid, read_text
from ._header import find_table
from ._stored import read_stored


def read(
    path: str | os.PathLike[str],
    samples: str | os.PathLike[str] | pd.DataFrame | None = None,
    *,
    genes_in: str | None = None,
    annotations: str | Sequence[str] = (),
    sample_column: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    worksheet: str | None = None,
    samples_worksheet: str | None = None,
    assay: str | None = None,
) -> AnnData:
    """Read an expression table, and its sample sheet, as an AnnData.

    The formats, and what is detected without an option, are in :doc:`/files`.

    Parameters
    ----------
    path
        h5ad, zarr, CSV, TSV or TXT (also gzipped), xlsx, GCT, a GEO series matrix, or .rds.
    samples
        A table or DataFrame with a row for each sample, joined by ID; or a CLS file, whose labels
        become ``obs["class"]``. Samples that are not in both are left out, with a warning.
    genes_in
        ``"rows"`` or ``"columns"``. Needed only if neither the sheet nor the table settles it.
    annotations
        Names of rows or columns that hold labels or annotation although they are numbers.
    sample_column
        The sheet's column of IDs; by default the one that matches the table.
    delimiter, decimal
        The table's cell separator, and its decimal mark (``"."`` or ``","``).
    encoding
        Of text files without a byte-order mark, such as ``"cp1250"``.
    worksheet, samples_worksheet
        Which worksheet of an xlsx table, and of an xlsx sheet; by default the first.
    assay
        Which assay of an .rds container; see :func:`~sigjeff_bio.io.from_bioconductor`.

    Returns
    -------
    AnnData
        Samples by genes. Annotation goes to ``obs`` and ``var``. If some IDs did not match,
        ``uns["read"]["unmatched"]`` lists them.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.read("expression.tsv", samples="samples.csv")  # doctest: +SKIP
    """
    for name, value, allowed in (
        ("genes_in", genes_in, ("rows", "columns")),
        ("decimal", decimal, (".", ",")),
    ):
        if value is not None:
            _options.one_of(name, value, allowed)
    delimiter = {"tab": "\t", "\\t": "\t"}.get(delimiter or "", delimiter)
    if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n'):
        raise InputError(f"delimiter must be one character, or 'tab', not {delimiter!r}.")
    source = _existing(path)
    sheet_path = (
        None if samples is None or isinstance(samples, pd.DataFrame) else _existing(samples)
    )
    is_cls = sheet_path is not None and _suffix(sheet_path) == ".cls"
    sheet = None
    if isinstance(samples, pd.DataFrame):
        sheet = _sheet.sheet_from_frame(samples, sample_column)
    elif sheet_path is not None and not is_cls:
        opened = _open(sheet_path, encoding, None, samples_worksheet, None)
        if not isinstance(opened, Grid):
            raise InputError(f"{sheet_path} is not a sample sheet. Give a CSV, TSV or xlsx table.")
        sheet = _sheet.sheet_from_grid(opened, sample_column)

    adata = _open(source, encoding, delimiter, worksheet, assay)
    if isinstance(adata, Grid):
        named = [str(name) for name in _options.as_list(annotations)]
        adata = _from_grid(adata, sheet, genes_in, named, decimal)
    if sheet is not None:
        adata = _joined(adata, sheet, str(source))
    elif sheet_path is not None:
        adata.obs = adata.obs.assign(**_gct.read_cls(sheet_path, adata.obs_names, encoding))
    _annotations.warn_of_twin_labels(adata.obs, str(sheet_path or source))
    _make_columns_storable(adata)
    return adata


def _existing(path: str | os.PathLike[str]) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Expected the path of a file, not {type(path).__name__}.")
    file = Path(path).expanduser()
    if not file.exists():
        beside = [entry.name for entry in file.parent.iterdir()] if file.parent.is_dir() else []
        nearest = difflib.get_close_matches(file.name, beside, n=1)
        hint = f"Did you mean {file.with_name(nearest[0])}?" if nearest else "Check the path."
        raise FileNotFoundError(f"There is no file {file}. {hint}")
    return file


def _suffix(path: Path) -> str:
    return Path(path.name.lower().removesuffix(".gz")).suffix


def _open(
    path: Path,
    encoding: str | None,
    delimiter: str | None,
    worksheet: str | None,
    assay: str | None,
) -> AnnData | Grid:
    """Go by content where it tells, since many an ".xls" is text."""
    if path.is_dir():
        return read_stored(path)
    if not path.is_file():
        raise InputError(f"{path} is a pipe or a device. Save its content to a file first.")
    with path.open("rb") as file:
        start = file.read(4)
    if start == b"\x89HDF" or _suffix(path) == ".h5ad":
        return read_stored(path)
    if start == b"PK\x03\x04":
        return read_worksheet(path, worksheet)
    if start == b"\xd0\xcf\x11\xe0":
        raise InputError(f"{path} is an old or password-protected Excel file. Save it as xlsx.")
    if _suffix(path) in (".rda", ".rdata"):
        raise InputError(f"{path} is an R workspace. Save the one object with saveRDS().")
    if _suffix(path) == ".rds":
        return read_rds(path, assay)
    return read_text(path, encoding, delimiter)


def _from_grid(
    grid: Grid,
    sheet: _sheet.Sheet | None,
    genes_in: str | None,
    named: list[str],
    decimal: str | None,
) -> AnnData:
    if _gct.is_gct(grid):
        expression = _gct.read_gct(grid, decimal)
    elif _geo.is_series_matrix(grid):
        expression = _geo.read_series_matrix(grid, decimal)
    else:
        expression = from_table(find_table(grid), sheet, genes_in, named, decimal)
    return AnnData(expression.values, expression.obs, expression.var)


def _joined(adata: AnnData, sheet: _sheet.Sheet, source: str) -> AnnData:
    _annotations.check_sample_ids(adata.obs_names, source)
    kept, obs, unmatched = _sheet.join(adata.obs, sheet, source)
    if len(kept) < adata.n_obs:
        adata = adata[kept].copy()
    adata.obs = obs
    if len(unmatched):
        _store.save(adata, "read", "read", {}, {"unmatched": unmatched})
    return adata


def _make_columns_storable(adata: AnnData) -> None:
    """h5ad takes a slash in a column name for a path, and reserves a few names."""
    for table in (adata.obs, adata.var):
        names = [str(name) for name in table.columns]
        storable = [storable_name(name) for name in names]
        if changed := [old for old, new in zip(names, storable, strict=True) if old != new]:
            table.columns = unique_names(pd.Index(storable))
            warn(
                f"An h5ad file cannot hold the column names {listing(changed)}; "
                f"they are now {listing(map(storable_name, changed))}."
            )


def storable_name(name: str) -> str:
    return f"{name}_" if name in ("_index", ".", "..") else name.replace("/", "_")
