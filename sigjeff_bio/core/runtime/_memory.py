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
    memory = mmap.mmap(-1, max(count * np.dtype(dtype).itemsize, 1), access=mmap.ACCESS_COPY)
    return np.frombuffer(memory, dtype, count).reshape(shape)
