"""What the commands on single cells do: read as little as they can, sum, and write."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import click
from anndata import AnnData

from .._messages import counted
from .._pipeline import for_tool, sum_cells
from .._reading import annotate_genes, existing, make_columns_storable, opened_lazily
from .._results import OVERVIEW
from .._summaries import overview_sentences
from .._system import staged, storable_name, write_csv, write_h5ad
from ._analysis import read_study, reading_options
from ._flags import columns_in, typed
from ._outputs import FILES, as_printed, check_folder


@contextmanager
def _cells(given: Mapping[str, Any]) -> Iterator[AnnData]:
    if given["expression"].suffix != ".h5ad" or "samples" in given:
        yield read_study(given, None)
        return
    reading_options(given).warn_unless_in({"encoding"})
    with opened_lazily(existing(given["expression"])) as adata:
        make_columns_storable(adata)
        if "gene_annotations" in given:
            annotate_genes(adata, given["gene_annotations"], given.get("encoding"))
        yield adata


def write_sums(flags: Mapping[str, Any]) -> None:
    check_folder("pseudobulk", flags)
    with _cells(given := typed(flags)) as adata:
        sums = sum_cells(adata, given | columns_in(adata, given))
    with staged(flags["out"], FILES["pseudobulk"], flags["overwrite"], "--overwrite") as scratch:
        write_h5ad(sums, scratch / "pseudobulk.h5ad")
        for name, table, corner in (
            ("counts.csv", sums.to_df().T.astype(int), "gene"),
            ("samples.csv", sums.obs, "name" if "sample" in sums.obs else "sample"),
        ):
            write_csv(table.rename_axis(corner).reset_index(allow_duplicates=True), scratch / name)
    click.echo(
        f"Made {counted(sums.n_obs, 'sum')} of {counted(sums.obs['n_cells'].sum(), 'cell')}.\n\n"
        f"Wrote {', '.join(FILES['pseudobulk'])} in {flags['out']}"
    )


def write_atlas(flags: Mapping[str, Any]) -> None:
    from ..report import atlas

    check_folder("atlas", flags)
    given = typed(flags)
    by = {"by": storable_name(given.pop("by"))} if "by" in given else {}
    with _cells(given | {"by": [*by.values()]}) as adata:
        options = for_tool(atlas, given | columns_in(adata, given) | by)
        table = atlas(adata, path=flags["out"], **options)
    click.echo("\n".join(overview_sentences(table)))
    if flags["top"]:
        shown = table.sort_values("pval_across", kind="stable").head(flags["top"])
        click.echo(f"\n{as_printed(shown[OVERVIEW.printed.split()])}")
    click.echo(f"\nWrote index.html, overview.csv and each type's files in {flags['out']}")
