"""One way to compile kernels: free of the GIL, so that plain threads run them, and cached.

Kernels allocate nothing: their callers pass the working memory in. That lets them go without
Numba's reference counting, which would double the time of a search. The option for that is
private, so pyproject.toml bounds Numba's version. Raise the bound if tests/core passes.
"""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba

Kernel = Callable[..., Any]


def _digest_of_core() -> str:
    sources = sorted(Path(__file__).parent.parent.rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:12]


_SOURCES = _digest_of_core()


def _compiler(**extra: Any) -> Callable[[Kernel], Kernel]:
    options = {
        "nogil": True,
        "error_model": "numpy",
        "no_cfunc_wrapper": True,
        "_nrt": False,
        **extra,
    }

    def compile_lazily(function: Kernel) -> Kernel:
        # Numba checks only a kernel's own file, so it would keep the old code of a callee or a
        # constant from another. Its cache files go by this name, which any change now alters.
        function.__qualname__ += f"_{_SOURCES}"
        try:
            return numba.njit(cache=True, **options)(function)
        except RuntimeError:  # no writable cache folder, as in a read-only container
            return numba.njit(**options)(function)

    return compile_lazily


# fastmath is stated outright because a callee would otherwise inherit its first caller's.
kernel = _compiler(fastmath=False)
# For dot products and screening loops, whose error bounds hold in any order of summation.
vector_kernel = _compiler(fastmath={"reassoc", "contract"})
# For steps of an inner loop, where passing the groups of arrays would cost more than the step.
inlined = _compiler(fastmath={"contract"}, forceinline=True, no_cpython_wrapper=True)
