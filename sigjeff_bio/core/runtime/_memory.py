"""Large arrays for kernels."""

import math
import mmap
from typing import Any

import numpy as np


def aligned_zeros(shape: tuple[int, ...], dtype: Any) -> np.ndarray:
    """Zeros that start at a page, and so at a cache line.

    NumPy aligns to less. It also asks for huge pages, which a virtual machine can take ten times as
    long to supply.
    """
    count = math.prod(shape)
    try:
        memory = mmap.mmap(-1, max(count * np.dtype(dtype).itemsize, 1), access=mmap.ACCESS_COPY)
    except OSError as error:
        raise MemoryError(f"No memory for an array of shape {shape}.") from error
    return np.frombuffer(memory, dtype, count).reshape(shape)
