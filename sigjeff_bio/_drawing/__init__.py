"""What the plots, the report and R's plots are drawn with."""

from . import style
from ._colouring import ByClass, colouring_of, label_colours
from ._markers import draw_gate, size_for
from ._one_pair import chosen_pair, draw_whole
from ._pair_data import GeneValues, Points, adjustment, gene_values
from ._performance import performance_curves
from ._scatter import (
    BAND,
    MANY_TIED,
    TIED_SHARE,
    boundary_lines,
    draw_boundary,
    draw_key,
    draw_pair,
    own_p_values,
    pair_title,
)
from ._stamp import stamp_if_stale
from ._survival import HALVES, survival_curves

__all__ = [
    "BAND",
    "HALVES",
    "MANY_TIED",
    "TIED_SHARE",
    "ByClass",
    "GeneValues",
    "Points",
    "adjustment",
    "boundary_lines",
    "chosen_pair",
    "colouring_of",
    "draw_boundary",
    "draw_gate",
    "draw_key",
    "draw_pair",
    "draw_whole",
    "gene_values",
    "label_colours",
    "own_p_values",
    "pair_title",
    "performance_curves",
    "size_for",
    "stamp_if_stale",
    "style",
    "survival_curves",
]
