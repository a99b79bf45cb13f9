"""Tools: each analyses an AnnData and stores its result there."""

from .._model import Classifier
from ._classifier import classifier
from ._compare import compare
from ._forecast import forecast
from ._markers import markers
from ._partners import partners
from ._predict import predict
from ._recalibrate import recalibrate
from ._sam import sam
from ._sigjeff import sigjeff
from ._validate import validate
from ._workflow import workflow

__all__ = [
    "Classifier",
    "classifier",
    "compare",
    "forecast",
    "markers",
    "partners",
    "predict",
    "recalibrate",
    "sam",
    "sigjeff",
    "validate",
    "workflow",
]
