"""The validated matrix and response that every tool works on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .._identity import as_text, positions_in, unique_names
from .._messages import InputError, option, warn
from .._responses import Response
from .._store import Param, text_categorical
from ..core import Centring, Design, measure
from . import _fingerprint, _names, _options
from ._data_checks import (
    check_gene_count,
    check_losses,
    refuse_lost_columns,
    report_left_out,
    warn_of_doubts,
)
from ._design_checks import check_design, check_terms
from ._matrix import Matrix, select
from ._nesting import warn_of_nesting
from ._preparation import (
    SHARED,
    depth_link,
    expressed_genes,
    record_preparation,
    shared_genes,
)
from ._prescreen import record_prescreen
from ._question import Question, column_record
from ._samples import Samples, choose_samples
from ._scale import warn_of_scale

_CELLS_FOR_SCALE = 200


@dataclass(frozen=True)
class Dataset:
    """Only usable genes, and only samples with a response."""

    matrix: Matrix
    samples: Samples
    centring: Centring
    genes: pd.Index  # unique names of the matrix's columns
    left_out: pd.DataFrame  # kind, name, reason
    checksums: pd.DataFrame
    uninformative_blocks: pd.DataFrame
    params: dict[str, Param]
    all_genes: pd.Index  # unique names of the source's columns
    var_rows: np.ndarray  # each row of var's place among those, or -1

    @property
    def response(self) -> Response:
        return self.samples.response

    @property
    def values(self) -> np.ndarray:
        """The response's."""
        return self.samples.values

    @property
    def design(self) -> Design:
        return self.samples.design

    @property
    def classes(self) -> tuple[np.ndarray, np.ndarray] | None:
        return self.response.classes(self.values)

    def of_genes(self, keep: np.ndarray) -> "Dataset":
        """Fewer genes to work on. What is recorded about the data stays."""
        matrix, centring = self.matrix.of_genes(keep), self.centring.of_genes(keep)
        return replace(self, matrix=matrix, centring=centring, genes=self.genes[keep])

    def var_columns(self, by_gene: pd.DataFrame) -> dict[str, Any]:
        """Spread a table indexed by gene over the rows of ``var``."""
        names = np.array([*self.all_genes, None], dtype=object)[self.var_rows]
        spread = by_gene.reindex(names)
        columns: dict[str, Any] = {
            name: values.to_numpy(float)
            if pd.api.types.is_numeric_dtype(values)
            else text_categorical(values)
            for name, values in spread.items()
        }
        if self.params["renamed_genes"]:
            columns["id"] = text_categorical(names)
        return columns


def prepare(
    adata: AnnData,
    question: Question,
    needed: Sequence[str] = (),
    only: Sequence[str] | None = None,
    each_group: bool = False,
    kept_together: str | None = None,
) -> Dataset:
    """Validate everything, warn about what is set aside, and leave ``adata`` as it is.

    The genes ``needed`` are kept whatever the mask says, and must be usable. Given ``only``, no
    other gene is read. With ``each_group``, the checks that depend on the labels are left to
    ``against_rest``. ``kept_together`` is a column whose groups the caller does not split.
    """
    groupby = question.response.groupby
    use_raw = _options.flag("use_raw", question.use_raw)
    matrix = select(adata, question.layer, use_raw)
    if isinstance(groupby, str) and groupby not in adata.obs and groupby in adata.var_names:
        raise InputError(
            f"{groupby!r} is among the genes, not in obs. If it holds the labels, read the file "
            f"with {option('annotations', [groupby])}."
        )
    refuse_lost_columns(adata, question)
    samples = choose_samples(adata, question)
    mask, mask_name = _names.gene_mask(adata, question.mask_var, use_raw)
    flat_blocks = [] if each_group else check_design(samples, adata.obs)
    check_terms(samples)

    source_names = _names.var_of(adata, use_raw).index
    all_genes = unique_names(source_names)
    expressed = expressed_genes(adata, question, len(mask)) | all_genes.isin(needed)
    mask |= all_genes.isin(needed)
    n_masked, mask = int((expressed & ~mask).sum()), mask & expressed
    shared = shared_genes(adata, question, len(mask)) | all_genes.isin(needed)
    n_unshared, mask = int((mask & ~shared).sum()), mask & shared
    if only is not None:
        mask &= all_genes.isin(only)
    names, matrix = all_genes[mask], matrix.of_genes(mask)
    n_offered = len(all_genes if only is None else names)
    blamed = mask_name or (SHARED if n_unshared else None)
    check_gene_count(len(names), len(names), n_offered, blamed)
    cells, matrix = matrix.of_samples(samples.kept), samples.of(matrix).by_rows()
    checksummed = _fingerprint.checksummed(matrix, samples)
    centred = measure(checksummed, samples.blocks)
    centring = centred.with_covariates(matrix, samples.design.basis)
    usable = centring.usable
    check_gene_count(int(usable.sum()), len(names), n_offered, blamed)

    constant = "constant within every block" if samples.block_columns else "constant"
    left_out = report_left_out(
        *(("sample", adata.obs_names[mask], reason) for reason, mask in samples.left_out.items()),
        ("gene", names[~centring.finite], "missing or infinite values"),
        ("gene", names[centring.finite & ~centred.usable], constant),
        ("gene", names[centred.usable & ~usable], "collinear with the covariates"),
    )
    check_losses(left_out, needed, float((~centred.finite).mean()))
    texts = as_text(source_names)
    warn_of_doubts(adata.obs[groupby], texts[texts.duplicated()].unique())
    for text in (doubts := samples.response.doubts(adata.obs)).values():
        warn(text)
    centring = centring.of_genes(usable)
    scale = _of_some_cells(cells.of_genes(usable)) if samples.pooling else centring
    looks_unlogged = warn_of_scale(scale)
    n_incomplete = int((left_out["kind"] == "sample").sum())
    params: dict[str, Param] = {
        **samples.response.record(samples.values),
        **column_record("block", samples.asked["block"]),
        **column_record("covariates", samples.asked["covariates"]),
        **samples.record(),
        **dict.fromkeys(doubts, True),
        "layer": question.layer,
        "use_raw": use_raw,
        "mask_var": mask_name,
        "n_samples": len(samples.values),
        "n_other_labels": int((~samples.kept).sum()) - n_incomplete,
        "n_blocks": len(samples.block_names) if samples.block_columns else None,
        "n_genes": int(usable.sum()),
        "n_masked": n_masked,
        "n_unexpressed": int((~expressed).sum()),
        "n_unshared": n_unshared or None,
        "n_incomplete_genes": int((~centred.finite).sum()),
        "n_constant_genes": int((centred.finite & ~usable).sum()),
        "n_incomplete_samples": n_incomplete,
        "looks_unlogged": looks_unlogged,
        "looks_like_counts": scale.looks_like_counts,
        "renamed_genes": not (use_raw or texts.is_unique),
        **record_prescreen(adata, question, mask_name, n_masked),
        **record_preparation(adata, question),
        **_fingerprint.sample_digests(samples),
    }
    if not each_group:
        params |= depth_link(adata, params, samples)
        params["nested_in"] = warn_of_nesting(
            adata, samples, matrix.of_genes(usable), kept_together
        )
    return Dataset(
        matrix.of_genes(usable),
        samples,
        centring,
        names[usable],
        left_out,
        _fingerprint.checksum_table(names[usable], checksummed.sums[:, usable]),
        pd.DataFrame({"block": pd.Series(flat_blocks, dtype=object)}),
        params,
        all_genes,
        positions_in(source_names, adata.var_names),
    )


def _of_some_cells(cells: Matrix) -> Centring:
    """Their means would not show that the values are counts."""
    some = cells.of_samples(np.arange(min(cells.shape[0], _CELLS_FOR_SCALE)))
    centring = measure(some, np.zeros(some.shape[0], np.intp))
    return centring.of_genes(centring.usable) if centring.usable.any() else centring
