"""Notice samples that come in groups, as the cells of a donor do, and so are not independent."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
from anndata import AnnData

from .._messages import option, spelling, warn
from .._responses import DONOR, label_codes
from ..core import Design, likeness
from ._covariate import combinations
from ._matrix import Matrix
from ._samples import Samples

_MOSTLY = 0.8  # of the samples must have a group, and of those in company must share its label
_FEWEST_FOR_A_TRAIT = 6  # groups; fewer are rather the trait's own levels
_CELLS, _MOST_CONDITIONS = 100, 4  # larger blocks hold cells, and more labels are their types
_MOST_GROUPS, _MOST_SAMPLES, _MOST_GENES = 60, 300, 1000  # that are read
_LEVEL, _LEAST_LEVEL = 0.01, 0.002  # of the test, which the columns share
_MATTERS = 0.1  # the share by which the groups must raise the variance of a mean
_SAMPLE = re.compile(r"sample|replicate|library|orig\.ident", re.IGNORECASE)
# Groups that were made from the genes are alike by design, and their cells still independent.
_KIND = re.compile(r"leiden|louvain|cluster|snn_res|cell.?type|subtype|histolog", re.IGNORECASE)


class _Candidate(NamedTuple):
    order: tuple[int, ...]  # the likeliest column of donors has the lowest
    name: str
    groups: np.ndarray  # each sample's, or -1
    donors: np.ndarray | None  # where each has a group in both classes


def warn_of_nesting(
    adata: AnnData, samples: Samples, matrix: Matrix, kept_together: str | None = None
) -> str | None:
    """The column of such groups, if there is one. Names only decide where the values cannot.

    Groups do no harm if each lies within one of the column ``kept_together``.
    """
    candidates = sorted(_candidates(adata, samples), key=lambda one: one.order)
    if isinstance(kept_together, str) and kept_together in adata.obs:
        wholes = samples.codes(_codes(adata.obs[kept_together]))
        candidates = [one for one in candidates if _is_split(one.groups, wholes)]
    for one in candidates:
        if _are_alike(one, samples, matrix, max(_LEVEL / len(candidates), _LEAST_LEVEL)):
            text = nesting_remedy(one.name, len(np.unique(one.groups[one.groups >= 0])))
            warn(text[0].upper() + text[1:])
            return one.name
    return None


def nesting_remedy(name: str, n_groups: int | None = None) -> str:
    count = f"{n_groups:,} " if n_groups else ""
    other = "" if DONOR.search(name) else " If the groups are only subtypes, no change is needed."
    return (
        f"the samples come in {count}groups by {name!r}, which share a label and resemble each "
        "other, as the cells of one donor do. To count each sample gives many false pairs. Run "
        f"again with {option('unit', name)}, or first sum the counts with "
        f"{spelling().pseudobulk(name)}.{other}"
    )


def _is_split(groups: np.ndarray, wholes: np.ndarray) -> bool:
    known = groups >= 0
    return bool(pd.Series(wholes[known]).groupby(groups[known]).nunique().max() > 1)


def _candidates(adata: AnnData, samples: Samples) -> Iterator[_Candidate]:
    response = samples.response
    labels = pd.factorize(response.as_read(samples.values))[0]
    for name, values in adata.obs.items():
        is_own = name in (response.groupby, samples.unit and samples.unit.name)
        if not isinstance(name, str) or is_own or _is_no_id(adata, name, values):
            continue
        codes, is_donor = samples.codes(_codes(values)), bool(DONOR.search(name))
        order = not is_donor, not _SAMPLE.search(name), values.dtype.kind in "iuf", -codes.max()
        if _is_nested(codes, labels, samples, is_donor):
            yield _Candidate(order, name, codes, None)
        elif _may_be_paired(adata, name, codes, samples):
            groups = np.where(codes < 0, -1, 2 * codes + labels)
            if _is_nested(groups, labels, samples, False):
                yield _Candidate(order, name, groups, codes)


def _may_be_paired(adata: AnnData, name: str, codes: np.ndarray, samples: Samples) -> bool:
    """Donors who have both classes cross them as batches do, and as any column crosses clusters."""
    is_large_block = name in samples.block_columns and len(codes) >= _CELLS * (codes.max() + 1)
    if not samples.response.class_names or not (DONOR.search(name) or is_large_block):
        return False
    labels = adata.obs[groupby := samples.response.groupby]
    return not _is_no_id(adata, groupby, labels) and _codes(labels).max() < _MOST_CONDITIONS


def _codes(values: pd.Series) -> np.ndarray:
    try:
        return pd.factorize(values)[0]
    except TypeError:  # values that cannot be hashed
        return label_codes(values)[0]


def _is_no_id(adata: AnnData, name: str, values: pd.Series) -> bool:
    stored = adata.uns.get(name)  # scanpy keeps the settings of a clustering under its name
    settings = stored.get("params") if isinstance(stored, Mapping) else None
    if _KIND.search(name) or (isinstance(settings, Mapping) and "resolution" in settings):
        return not DONOR.search(name)
    numbers = values.to_numpy(float, na_value=0) if values.dtype.kind == "f" else np.empty(0)
    return bool((np.floor(numbers) != numbers).any())


def _is_nested(codes: np.ndarray, labels: np.ndarray, samples: Samples, is_donor: bool) -> bool:
    """One group against many is how a subtype is compared too, so then only the name can tell."""
    if (known := codes >= 0).mean() < _MOSTLY:
        return False
    codes, labels = codes[known], labels[known]
    sizes, examples = np.bincount(codes), np.zeros(codes.max() + 1, np.intp)
    examples[codes] = np.arange(len(codes))
    is_pure = (np.bincount(codes, labels != labels[examples][codes]) == 0) & (sizes > 0)
    if not 0 < _MOSTLY * sizes[sizes > 1].sum() <= sizes[is_pure & (sizes > 1)].sum():
        return False
    strata = samples.response.strata(samples.values)[known][examples[is_pure]]
    per_class = np.unique(strata, return_counts=True)[1]
    if samples.response.class_names:
        return is_donor or (len(per_class) > 1 and per_class.min() > 1)
    return is_donor or per_class.sum() >= _FEWEST_FOR_A_TRAIT


def _are_alike(candidate: _Candidate, samples: Samples, matrix: Matrix, level: float) -> bool:
    """Judged by some samples of the largest groups, once the label and the design are taken out."""
    codes = candidate.groups
    sizes = np.bincount(codes[codes >= 0])
    groups = np.argsort(-sizes, kind="stable")[: min(_MOST_GROUPS, np.count_nonzero(sizes))]
    members = (np.flatnonzero(codes == group) for group in groups)
    chosen = np.sort(
        np.concatenate([one[_spread(len(one), _MOST_SAMPLES // len(groups))] for one in members])
    )
    values = matrix.of_samples(chosen).of_genes(_spread(matrix.shape[1], _MOST_GENES)).dense()
    y, design = samples.values[chosen], samples.design.of_samples(chosen)
    strata = 2 * design.blocks + pd.factorize(samples.response.strata(y))[0]
    if candidate.donors is not None:  # what both of a donor's groups share does no harm
        blocks = combinations([design.blocks, candidate.donors[chosen]], len(chosen))[0]
        design, strata = Design.of(blocks, design.basis), blocks
    values = design.with_covariates(y[:, None]).residuals(values - values[0])
    values /= np.maximum(np.abs(values).max(axis=0), np.finfo(float).tiny)
    companions = sizes @ (sizes - 1) / sizes.sum()
    return likeness(values, codes[chosen], strata, level) * companions >= _MATTERS


def _spread(count: int, most: int) -> np.ndarray:
    return np.linspace(0, count - 1, min(count, most)).astype(np.intp)
