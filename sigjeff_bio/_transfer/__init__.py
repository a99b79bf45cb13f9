"""Take pairs from the cohort in which they were found to other samples."""

from ._discovery import Chosen, Discovery, choose_pairs, load_search
from ._habits import warn_if_unadjusted, warn_of_other_matrix
from ._levels import ENOUGH_SAMPLES, Levels
from ._matching import match_genes, new_lookup, usable_pairs
from ._scales import check_scale, count_shared
from ._sharing import in_both

__all__ = [
    "ENOUGH_SAMPLES",
    "Chosen",
    "Discovery",
    "Levels",
    "check_scale",
    "choose_pairs",
    "count_shared",
    "in_both",
    "load_search",
    "match_genes",
    "new_lookup",
    "usable_pairs",
    "warn_if_unadjusted",
    "warn_of_other_matrix",
]
