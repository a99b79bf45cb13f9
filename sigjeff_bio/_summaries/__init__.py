"""Results in sentences, for the report and every front end."""

from ._answers import expectation
from ._findings import (
    Summary,
    adjusted,
    cell,
    finding,
    marker_finding,
    overview_sentences,
    partner_finding,
    pooled,
    question,
    scope,
    validation_finding,
)
from ._outlook import Outlook, outlook_of
from ._predictions import prediction_finding

__all__ = [
    "Outlook",
    "Summary",
    "adjusted",
    "cell",
    "expectation",
    "finding",
    "marker_finding",
    "outlook_of",
    "overview_sentences",
    "partner_finding",
    "pooled",
    "prediction_finding",
    "question",
    "scope",
    "validation_finding",
]
