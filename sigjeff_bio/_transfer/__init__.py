"""Take pairs from the cohort in which they were found to other samples."""

from ._discovery import Chosen, Discovery, choose_pairs
from ._labels import corresponding_question
from ._matching import match_genes
from ._scales import check_cohorts

__all__ = [
    "Chosen",
    "Discovery",
    "check_cohorts",
    "choose_pairs",
    "corresponding_question",
    "match_genes",
]
