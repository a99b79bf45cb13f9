"""Arrays for kernels."""

import math
import mmap
from typing import Any

import numpy as np

_HUGE_FROM = 2**22  # bytes, from which NumPy asks for huge pages


def aligned_zeros(shape: tuple[int, ...], dtype: Any) -> np.ndarray:
    """Zeros that start at a page, and so at a cache line.

    NumPy aligns to less. It also asks for huge pages, which a virtual machine can take ten times as
    long to supply.
    """
    n_bytes = math.prod(shape) * np.dtype(dtype).itemsize
    if n_bytes + mmap.PAGESIZE < _HUGE_FROM:  # memory that NumPy has used before is quickest
        memory = np.zeros(n_bytes + mmap.PAGESIZE, np.uint8)
        return memory[-memory.ctypes.data % mmap.PAGESIZE :][:n_bytes].view(dtype).reshape(shape)
    try:
        return np.frombuffer(mmap.mmap(-1, n_bytes, access=mmap.ACCESS_COPY), dtype).reshape(shape)
    except OSError as error:
        raise MemoryError(f"No memory for an array of shape {shape}.") from error
