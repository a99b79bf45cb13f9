"""One way to compile kernels: free of the GIL, so that plain threads run them, and cached.

Kernels allocate nothing: callers pass the working memory in. That lets them go without Numba's
reference counting, which would dominate short scans.
"""

from collections.abc import Callable
from typing import Any

import numba

Kernel = Callable[..., Any]


def _compiler(**extra: Any) -> Callable[[Kernel], Kernel]:
    options = {
        "nogil": True,
        "error_model": "numpy",
        "no_cfunc_wrapper": True,
        "_nrt": False,
        **extra,
    }

    def compile_lazily(function: Kernel) -> Kernel:
        try:
            return numba.njit(cache=True, **options)(function)
        except RuntimeError:  # no writable cache folder, as in a read-only container
            return numba.njit(**options)(function)

    return compile_lazily


# Stated outright because a callee would otherwise inherit its first caller's setting.
kernel = _compiler(fastmath=False)
# Copied into the caller, whose setting it then follows.
inlined = _compiler(inline="always")
# For dot products and screening loops, whose error bounds hold in any order of summation.
vector_kernel = _compiler(fastmath={"reassoc", "contract", "nnan", "ninf", "nsz"})
