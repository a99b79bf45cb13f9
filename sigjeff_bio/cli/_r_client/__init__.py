"""The Python half of the R package in ``r_bridge/sigjeff``: one request in, one reply out.

They meet in a temporary folder, which holds ``request`` and ``reply``, and any results as h5ad.
"""

from ._answer import answer

__all__ = ["answer"]
