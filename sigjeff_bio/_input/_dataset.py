"""The validated matrix and response that every tool works on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .. import _store
from .._identity import as_text, positions_in, unique_names
from .._messages import InputError, counted, function, listing, option, spelling, warn
from .._responses import Response, label_codes, near_twins
from .._store import Param, text_categorical
from ..core import Centring, Design, measure
from . import _fingerprint, _names, _options
from ._design_checks import check_design, check_terms
from ._matrix import Matrix, select
from ._nesting import warn_of_nesting
from ._preparation import (
    EXPRESSED,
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

LARGE_LOSS = 0.2  # of the genes or samples; to lose this share changes what a result means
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
) -> Dataset:
    """Validate everything, warn about what is set aside, and leave ``adata`` as it is.

    The genes ``needed`` are kept whatever the mask says, and must be usable. Given ``only``, no
    other gene is read. With ``each_group``, the checks that depend on the labels are left to
    ``against_rest``.
    """
    groupby = question.response.groupby
    use_raw = _options.flag("use_raw", question.use_raw)
    matrix = select(adata, question.layer, use_raw)
    if isinstance(groupby, str) and groupby not in adata.obs and groupby in adata.var_names:
        raise InputError(
            f"{groupby!r} is among the genes, not in obs. If it holds the labels, read the file "
            f"with {option('annotations', [groupby])}."
        )
    _refuse_lost_columns(adata, question)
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
    _check_gene_count(len(names), len(names), n_offered, blamed)
    cells, matrix = matrix.of_samples(samples.kept), samples.of(matrix).by_rows()
    checksummed = _fingerprint.checksummed(matrix, samples)
    centred = measure(checksummed, samples.blocks)
    centring = centred.with_covariates(matrix, samples.design.basis)
    usable = centring.usable
    _check_gene_count(int(usable.sum()), len(names), n_offered, blamed)

    constant = "constant within every block" if samples.block_columns else "constant"
    left_out = _report_left_out(
        *(("sample", adata.obs_names[mask], reason) for reason, mask in samples.left_out.items()),
        ("gene", names[~centring.finite], "missing or infinite values"),
        ("gene", names[centring.finite & ~centred.usable], constant),
        ("gene", names[centred.usable & ~usable], "collinear with the covariates"),
    )
    _check_losses(left_out, needed, float((~centred.finite).mean()))
    texts = as_text(source_names)
    _warn_of_doubts(adata.obs[groupby], texts[texts.duplicated()].unique())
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
        params["nested_in"] = warn_of_nesting(adata, samples, matrix.of_genes(usable))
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


def _check_gene_count(n_usable: int, n_chosen: int, n_all: int, mask_name: str | None) -> None:
    if n_usable >= 2:
        return
    message = f"Pairs need at least two usable genes, and there are {n_usable} of {n_all:,}."
    if n_chosen < n_all:
        message += (
            f" The mask {mask_name or EXPRESSED!r} leaves {n_chosen:,}: lower "
            f"{option('min_sd')}{spelling().or_all_genes()}."
        )
    if n_usable < n_chosen:
        message += (
            f" {n_chosen - n_usable:,} are constant or have missing or infinite values: check "
            f"{spelling().the_layer}, or fill missing values with {function('pp.impute')}."
        )
    raise InputError(message)


def _refuse_lost_columns(adata: AnnData, question: Question) -> None:
    if not _store.has(adata, "pseudobulk", "pseudobulk"):
        return
    result = _store.load(adata, "pseudobulk", "pseudobulk")
    lost = set(result.tables["varying"]["column"]) - set(adata.obs)
    named = (question.response.groupby, question.block, question.covariates)
    for name in (name for names in named for name in _options.as_list(names)):
        if isinstance(name, str) and name in lost:
            raise InputError(
                f"{name!r} varies among the cells of one sum, so {function('pp.pseudobulk')} "
                f"dropped it. Sum again, with it in {option('by')}."
            )


def _report_left_out(*kinds: tuple[str, pd.Index, str]) -> pd.DataFrame:
    rows = []
    for kind, names, reason in kinds:
        if len(names):
            warn(f"Left out {counted(len(names), kind)} ({reason}): {listing(names, most=5)}.")
            rows += [(kind, str(name), reason) for name in names]
    return pd.DataFrame(rows, columns=["kind", "name", "reason"], dtype=object)


def _check_losses(left_out: pd.DataFrame, needed: Sequence[str], share_incomplete: float) -> None:
    lost = left_out[(left_out["kind"] == "gene") & left_out["name"].isin(needed)]
    if len(lost):
        _, name, reason = lost.iloc[0]
        raise InputError(f"The gene {name!r} cannot be used ({reason}). Choose another.")
    if share_incomplete >= LARGE_LOSS:
        warn(
            f"{share_incomplete:.0%} of the genes have missing values, and are lost to the "
            f"search. {spelling().run_first('pp.impute')}."
        )


def _warn_of_doubts(labels: pd.Series, repeated_genes: pd.Index) -> None:
    if twins := near_twins(label_codes(labels)[1]):
        warn(
            f"These labels of {labels.name!r} differ only by case or spaces, and count as "
            f"different: {listing(twins)}. Respell them if they mean the same."
        )
    if len(repeated_genes):
        warn(
            f"Duplicate gene names: {listing(repeated_genes, most=5)}. Results tell the repeats "
            "apart with -1, -2 and so on, as var_names_make_unique() does."
        )
