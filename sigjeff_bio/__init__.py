"""Find pairs of genes that separate two classes of samples."""

from importlib import import_module
from typing import TYPE_CHECKING

from ._collector import rare_collections as _rare_collections
from ._messages import InputError, SigJEffWarning
from ._version import __version__

if TYPE_CHECKING:
    from . import datasets, feature_selection, get, io, pl, pp, report, tl  # noqa: F401
    from .io import read

# feature_selection needs scikit-learn, so `import *` must not reach it.
__all__ = [
    "InputError",
    "SigJEffWarning",
    "__version__",
    "datasets",
    "get",
    "io",
    "pl",
    "pp",
    "read",
    "report",
    "tl",
]
_SUBPACKAGES = ("datasets", "feature_selection", "get", "io", "pl", "pp", "report", "tl")


@_rare_collections()
def __getattr__(name: str) -> object:
    # Loaded on first use: `sigjeff --help` and Dask workers need few of them.
    if name in _SUBPACKAGES:
        return import_module(f".{name}", __name__)
    if name == "read":
        return import_module(".io", __name__).read
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
