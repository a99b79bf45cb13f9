"""The kinds of outcome. Other code asks a ``Response``, and never which kind it is."""

from ._choice import response_like, response_of
from ._classes import REST, Groups
from ._labels import column, few_whole_numbers, label_codes, near_twins
from ._nouns import DONOR, sample_noun
from ._response import Response
from ._trait import seems_a_trait

__all__ = [
    "DONOR",
    "REST",
    "Groups",
    "Response",
    "column",
    "few_whole_numbers",
    "label_codes",
    "near_twins",
    "response_like",
    "response_of",
    "sample_noun",
    "seems_a_trait",
]
