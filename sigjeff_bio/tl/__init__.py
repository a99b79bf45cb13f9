"""Tools: each analyses an AnnData and stores its result there."""

from ._sigjeff import sigjeff

__all__ = ["sigjeff"]
