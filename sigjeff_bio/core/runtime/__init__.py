"""Compile kernels, and run tasks on threads or on a cluster. No statistics are here."""

from typing import Any

from ._jit import inlined, kernel, vector_kernel
from ._machine import available_bytes, available_cores
from ._memory import aligned_zeros
from ._runner import Runner, progress_bar
from ._slices import slices

__all__ = [
    "Runner",
    "aligned_zeros",
    "available_bytes",
    "available_cores",
    "cluster_runner",
    "inlined",
    "kernel",
    "progress_bar",
    "slices",
    "vector_kernel",
]


def cluster_runner(n_threads: int, progress: bool, client: Any) -> Runner:
    """A runner that uses the workers of a Dask client."""
    from ._cluster import ClusterRunner  # Dask is optional

    return ClusterRunner(n_threads, progress, client)
