"""Tools: each analyses an AnnData and stores its result there."""

from ._compare import compare
from ._partners import partners
from ._sam import sam
from ._sigjeff import sigjeff
from ._workflow import workflow

__all__ = ["compare", "partners", "sam", "sigjeff", "workflow"]
