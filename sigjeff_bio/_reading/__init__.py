"""From the files that people have to an AnnData. ``io`` is its public face."""

from ._annotations import check_sample_ids, checked_genes, with_names
from ._bioconductor import from_parts, read_r_file
from ._gene_annotations import annotate_genes
from ._gene_list import read_genes
from ._open import existing
from ._options import ReadOptions
from ._pair_list import read_pair_list
from ._read import make_columns_storable, read_with_labels
from ._sheet import sheet_from_frame
from ._stored import opened_lazily, read_stored

__all__ = [
    "ReadOptions",
    "annotate_genes",
    "check_sample_ids",
    "checked_genes",
    "existing",
    "from_parts",
    "make_columns_storable",
    "opened_lazily",
    "read_genes",
    "read_pair_list",
    "read_r_file",
    "read_stored",
    "read_with_labels",
    "sheet_from_frame",
    "with_names",
]
