"""Add samples to the sums of their groups, and see on the way whether the values are counts."""

from typing import Any

import numpy as np

from ..runtime import inlined, kernel


def add_to_groups(values: Any, groups: np.ndarray, sums: np.ndarray) -> bool:
    """``values`` are samples x genes, as an array or a CSR matrix. The group -1 is passed over."""
    kind = values.dtype if values.dtype in (np.float32, np.float64) else np.float64
    if isinstance(values, np.ndarray):
        return _add_dense(np.ascontiguousarray(values, kind), groups, sums)
    return _add_sparse(
        values.data.astype(kind, copy=False), values.indices, values.indptr, groups, sums
    )


@inlined
def _is_count(value: float) -> bool:
    return (value >= 0) & (value - np.floor(value) == 0)  # which infinity is not


@kernel
def _add_dense(values: np.ndarray, groups: np.ndarray, sums: np.ndarray) -> bool:
    """Add each row of ``values`` to the row of ``sums`` that ``groups`` gives for it."""
    are_counts = True
    for sample in range(len(values)):
        if groups[sample] >= 0:
            own, total = values[sample], sums[groups[sample]]
            for gene in range(len(own)):
                total[gene] += own[gene]
                are_counts &= _is_count(own[gene])
    return are_counts


@kernel
def _add_sparse(
    data: np.ndarray, indices: np.ndarray, indptr: np.ndarray, groups: np.ndarray, sums: np.ndarray
) -> bool:
    """The same for the CSR matrix of ``data``, ``indices`` and ``indptr``."""
    are_counts = True
    for sample in range(len(groups)):
        if groups[sample] >= 0:
            run, total = slice(indptr[sample], indptr[sample + 1]), sums[groups[sample]]
            own, genes = data[run], indices[run]
            for k in range(len(own)):
                total[np.uint64(genes[k])] += own[k]
            for k in range(len(own)):  # apart, as only this loop can use vector instructions
                are_counts &= _is_count(own[k])
    return are_counts
