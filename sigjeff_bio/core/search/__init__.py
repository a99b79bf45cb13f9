"""The search: split the genes into disjoint pairs, best first, under one labelling.

``build_index`` does the work that all labellings share, and ``list_pairs`` does so for a search of
some pairs only, such as ``nearest_pairs``. ``find_pairs`` then searches any labellings, and
``partition`` the real one.

Throughout, r is a gene's correlation with the labelling, and c that of two genes. To read the
search of all pairs, start at ``_chains``. It asks ``_screening`` for a gene's possible partners,
which applies ``_bounds`` to the approximate correlations of ``_index``. There a "gene" is a set of
copies, numbered as in ``Index.copies``.
"""

from ._index import Index, build_index, index_bytes
from ._listed import Listed, list_pairs
from ._methods import Method, find_pairs
from ._nearest import nearest_pairs
from ._partition import Partition, partition

__all__ = [
    "Index",
    "Listed",
    "Method",
    "Partition",
    "build_index",
    "find_pairs",
    "index_bytes",
    "list_pairs",
    "nearest_pairs",
    "partition",
]
