"""Some samples and genes of any matrix that an AnnData can hold, read in dense chunks."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import h5py
import numpy as np
from anndata import AnnData
from scipy import sparse

from .._messages import InputError, choices, option
from ..core import Runner, add_to_groups, slices

CHUNK_VALUES = 2**23
_BATCH_VALUES = 2**24
_COLUMNS_PER_READ = 512
_ENOUGH_SAMPLES = 1024
_FEW_GENES = 0.02  # of all; for more, picking them out costs more than reading whole rows


@dataclass(frozen=True)
class Matrix:
    """``samples`` (ascending) by ``genes`` of ``source``, which is never written to."""

    source: Any
    samples: np.ndarray
    genes: np.ndarray

    @classmethod
    def of(cls, source: Any) -> "Matrix":
        return cls(source, np.arange(source.shape[0]), np.arange(source.shape[1]))

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.samples), len(self.genes)

    @property
    def is_dense(self) -> bool:
        return isinstance(self.source, np.ndarray)

    def of_samples(self, keep: np.ndarray) -> "Matrix":
        return replace(self, samples=self.samples[keep])

    def of_genes(self, keep: np.ndarray) -> "Matrix":
        return replace(self, genes=self.genes[keep])

    def chunks(self) -> Iterator[tuple[slice, np.ndarray]]:
        """Yield each run of samples with a fresh float64 copy of its values."""
        if (regrouped := self.by_rows()) is not self:
            yield from regrouped.chunks()
            return
        for run in self._runs():
            span = self._read(self.samples[run])
            if sparse.issparse(span):
                yield run, span.astype(np.float64).toarray()
            else:
                yield run, np.array(span, dtype=np.float64, order="C")

    def columns(self, genes: np.ndarray, runner: Runner) -> list[tuple[slice, Any]]:
        """Each run of samples, with those of ``genes`` x that run as an array or a CSR matrix."""
        chosen = self.of_genes(genes).by_rows()

        def read(run: slice) -> tuple[slice, Any]:
            span = chosen._read(chosen.samples[run]).T
            span = span.tocsr() if sparse.issparse(span) else np.ascontiguousarray(span)
            return run, span.astype(np.result_type(span.dtype, np.float32), copy=False)

        return list(runner.map(read, list(chosen._runs())))

    def column_bytes(self) -> float:
        """About how much memory ``columns`` takes for one gene, judged by the first samples."""
        span = self._read(self.samples[next(self._runs())][:_ENOUGH_SAMPLES])
        stored = span.data.nbytes + span.indices.nbytes if sparse.issparse(span) else span.nbytes
        return max(stored / span.shape[0] / span.shape[1] * len(self.samples), 1.0)

    def dense(self) -> np.ndarray:
        """All the values at once, for the tools that cannot work in chunks."""
        values = np.empty(self.shape)
        for samples, chunk in self.chunks():
            if chunk.shape == self.shape:  # which is a copy already
                return chunk
            values[samples] = chunk
        return values

    def sums(self, groupings: Sequence[np.ndarray]) -> tuple[list[np.ndarray], bool]:
        """Groups x genes for each way of numbering the samples, and whether all are counts.

        The number -1 leaves a sample out. The matrix is read once, and stays sparse.
        """
        sums = [np.zeros((int(groups.max()) + 1, len(self.genes))) for groups in groupings]
        is_by_column = getattr(self.source, "format", None) == "csc"
        width = max(CHUNK_VALUES // len(self.samples), 64) if is_by_column else len(self.genes) + 1
        added: list[Future[bool]] = []
        with ThreadPoolExecutor(1) as adder:  # adds one span, in order, while the next is read
            for panel in slices(len(self.genes), width):
                part = Matrix(self.source, self.samples, self.genes[panel]).by_rows()
                for run in part._runs():
                    span = part._read(part.samples[run])
                    wait(added[-1:])
                    added += [
                        adder.submit(add_to_groups, span, groups[run], total[:, panel])
                        for groups, total in zip(groupings, sums, strict=True)
                    ]
        return sums, False not in {one.result() for one in added}

    def _runs(self) -> Iterator[slice]:
        # Lazy sources are read over whole spans of rows, so the span is what must be bounded.
        height = max(1, CHUNK_VALUES // max(self.source.shape[1], 1))
        if self.is_dense or sparse.issparse(self.source):
            height = max(1, CHUNK_VALUES // max(len(self.genes), 1))
        edges = np.searchsorted(self.samples, np.arange(0, self.source.shape[0] + height, height))
        return (slice(int(start), int(stop)) for start, stop in pairwise(edges) if stop > start)

    def _read(self, samples: np.ndarray) -> Any:
        """An array or a CSR matrix, which may share its memory with the source."""
        rows, genes = slice(int(samples[0]), int(samples[-1]) + 1), self.genes
        if self._reads_by_column():
            wanted, genes = np.unique(genes, return_inverse=True)
            span = self.source[rows, wanted]
        else:
            span = self.source[rows]
        if hasattr(span, "compute"):
            span = span.compute()
        if sparse.issparse(span):
            span = sparse.csr_matrix(span)
        if not np.array_equal(genes, np.arange(span.shape[1])):
            span = span[:, genes]
        if len(samples) < span.shape[0]:
            span = span[samples - samples[0]]
        if np.ma.isMaskedArray(span):
            return np.ma.filled(span.astype(np.float64), np.nan)
        return span if sparse.issparse(span) else np.asarray(span)

    def _reads_by_column(self) -> bool:
        """A dense array on disk or in Dask can hand over a few genes without the others."""
        is_lazy = isinstance(self.source, h5py.Dataset) or isinstance(
            getattr(self.source, "_meta", None), np.ndarray
        )
        return is_lazy and 0 < len(self.genes) <= _FEW_GENES * self.source.shape[1]

    def by_rows(self) -> "Matrix":
        """Regroup a column-major sparse matrix, still sparse: slicing its rows reads all of it."""
        if getattr(self.source, "format", None) != "csc":
            return self
        wanted, order = np.unique(self.genes, return_inverse=True)
        panels = []
        for start in np.unique(wanted // _COLUMNS_PER_READ) * _COLUMNS_PER_READ:
            inside = wanted[(wanted >= start) & (wanted < start + _COLUMNS_PER_READ)]
            span = self.source[:, int(inside[0]) : int(inside[-1]) + 1]
            panels.append(sparse.csc_matrix(span)[:, inside - inside[0]])
        return Matrix(sparse.hstack(panels, format="csc").tocsr(), self.samples, order)


def gene_batches(genes: np.ndarray, n_samples: int) -> list[np.ndarray]:
    """Runs of ``genes``, or of its rows of genes, whose values fit in bounded memory."""
    size = max(_BATCH_VALUES // (n_samples * math.prod(genes.shape[1:])), 1)
    return [genes[run] for run in slices(len(genes), size)]


def select(adata: AnnData, layer: str | None, use_raw: bool) -> Matrix:
    """The whole of ``X``, a layer or ``raw.X``."""
    if use_raw and layer is not None:
        raise InputError(
            f"Both {option('layer')} and {option('use_raw')} are set. Choose one of them."
        )
    if use_raw and adata.raw is None:
        raise InputError(
            f"{option('use_raw', True)}, but adata.raw is not set. Leave it out to use X."
        )
    layers = [name for name in adata.layers if name is not None]
    if layer is not None and layer not in layers:
        raise InputError(f"There is no layer {layer!r}. {choices(layer, layers)}")
    source = adata.raw.X if use_raw else adata.X if layer is None else adata.layers[layer]
    if source is None:
        raise InputError(f"adata.X is empty. Pass a layer. {choices('', layers)}")
    if hasattr(source, "to_numpy"):
        source = source.to_numpy()
    if isinstance(source, np.ndarray) and not np.ma.isMaskedArray(source):
        source = np.asarray(source)  # sheds np.matrix and anndata's view class
    if np.dtype(source.dtype).kind not in "biuf":
        raise InputError(
            f"The matrix holds {source.dtype} values, not real numbers. "
            "Move any text to obs or var and convert the rest with .astype(float)."
        )
    return Matrix.of(source)
