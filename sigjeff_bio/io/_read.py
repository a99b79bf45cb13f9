import difflib
import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd
from anndata import AnnData

from .. import _store
from .._input import _options, unique_names
from .._messages import InputError, listing, warn
from . import _annotations, _gct, _geo, _sheet, _typed
from ._bioconductor import read_rds
from ._excel import read_worksheet
from ._expression import from_table
from ._from_r import SUFFIX, read_from_r
from ._grid import Grid, read_text
from ._header import find_table
from ._options import ReadOptions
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
    options = ReadOptions(
        genes_in=genes_in,
        annotations=[str(name) for name in _options.as_list(annotations)],
        sample_column=sample_column,
        delimiter=delimiter,
        decimal=decimal,
        encoding=encoding,
        worksheet=worksheet,
        samples_worksheet=samples_worksheet,
        assay=assay,
    )
    return read_with_labels(path, samples, options, labels=())


def read_with_labels(
    path: str | os.PathLike[str],
    samples: str | os.PathLike[str] | pd.DataFrame | None,
    options: ReadOptions,
    labels: Sequence[str],
) -> AnnData:
    """``labels`` are wanted in ``obs``: from the sheet where it has them, else from the table."""
    source, used = existing(path), set[str]()
    sheet_path = None if samples is None or isinstance(samples, pd.DataFrame) else existing(samples)
    sheet = None
    if isinstance(samples, pd.DataFrame):
        sheet = _sheet.sheet_from_frame(samples, options.sample_column)
    elif sheet_path is not None and _suffix(sheet_path) != ".cls":
        sheet = _read_sheet(sheet_path, options, used)
    from_sheet = list(sheet.data) if sheet else [_gct.CLASS_COLUMN] if sheet_path else []
    named = [*options.annotations, *(name for name in labels if name not in from_sheet)]

    adata = open_file(source, options, used)
    if not isinstance(adata, AnnData):
        adata = _from_table(adata, sheet, options, named, used)
    if sheet is not None:
        used.add("sample_column")
        adata = _joined(adata, sheet, str(source))
    elif sheet_path is not None:
        used.add("encoding")
        classes = _gct.read_cls(sheet_path, adata.obs_names, options.encoding)
        adata.obs = adata.obs.assign(**classes)
    if "annotations" in used:
        adata = _annotations.without_copies_of(labels, adata, str(source))
        _annotations.warn_of_absent(options.annotations, adata, str(source))
    options.warn_unless_in(used)
    _annotations.warn_of_twin_labels(adata.obs, str(sheet_path or source))
    _make_columns_storable(adata)
    return adata


def _read_sheet(path: Path, options: ReadOptions, used: set[str]) -> _sheet.Sheet:
    own = replace(options, delimiter=None, worksheet=options.samples_worksheet, assay=None)
    opened = open_file(path, own, used_here := set[str]())
    used |= {"samples_worksheet"} if "worksheet" in used_here else used_here & {"encoding"}
    if isinstance(opened, _typed.TypedTable):
        return _typed.as_sheet(opened, options.sample_column)
    if not isinstance(opened, Grid):
        raise InputError(f"{path} is not a sample sheet. Give a CSV, TSV or xlsx table.")
    return _sheet.sheet_from_grid(opened, options.sample_column)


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


def _suffix(path: Path) -> str:
    return Path(path.name.lower().removesuffix(".gz")).suffix


def open_file(
    path: Path, options: ReadOptions, used: set[str]
) -> AnnData | Grid | _typed.TypedTable:
    """Go by content where it tells, since many an ".xls" is text. Adds the options it ``used``."""
    if path.is_dir():
        return read_from_r(path) if path.suffix == SUFFIX else read_stored(path)
    if not path.is_file():
        raise InputError(f"{path} is a pipe or a device. Save its content to a file first.")
    with path.open("rb") as file:
        start = file.read(4)
    if start == b"\x89HDF" or _suffix(path) == ".h5ad":
        return read_stored(path)
    if start == b"PK\x03\x04":
        used.add("worksheet")
        return read_worksheet(path, options.worksheet)
    if start == b"\xd0\xcf\x11\xe0":
        raise InputError(f"{path} is an old or password-protected Excel file. Save it as xlsx.")
    if _suffix(path) in (".rda", ".rdata"):
        raise InputError(f"{path} is an R workspace. Save the one object with saveRDS().")
    if _suffix(path) == ".rds":
        found = read_rds(path, options.assay)
        used.update(["assay"] if isinstance(found, AnnData) else [])
        return found
    used.update(["encoding", "delimiter"])
    return read_text(path, options.encoding, options.separator)


def _from_table(
    table: Grid | _typed.TypedTable,
    sheet: _sheet.Sheet | None,
    options: ReadOptions,
    named: list[str],
    used: set[str],
) -> AnnData:
    if isinstance(table, _typed.TypedTable) and table.content.numbers.columns.empty:
        table = _typed.as_text(table)
    if isinstance(table, _typed.TypedTable):
        used.update(["genes_in", "annotations"])
        expression = _typed.from_typed(table, sheet, options.genes_in, named)
    elif _gct.is_gct(table) or _geo.is_series_matrix(table):
        used.update(["decimal", *(["genes_in"] if options.genes_in == "rows" else [])])
        read_format = _gct.read_gct if _gct.is_gct(table) else _geo.read_series_matrix
        expression = read_format(table, options.decimal)
    else:
        used.update(["decimal", "genes_in", "annotations"])
        expression = from_table(find_table(table), sheet, options.genes_in, named, options.decimal)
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
