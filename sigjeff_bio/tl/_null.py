"""What the tools record about their null, and when they warn of it."""

from typing import Any

import numpy as np

from .._input import strong_link
from .._messages import function, option, warn
from .._responses import response_of, sample_noun
from .._store import Param
from ..core import ALPHA, Analysis, Labellings, Spread

# A real effect moves the level too. But seldom do this many more of the genes go clearly one way
# than the other, as the weakly expressed ones do when depth differs.
_LEVEL_P, _CLEAR_T, _MANY_MORE, _ENOUGH_GENES = 0.001, 2, 1 / 5, 200


def null_params(labellings: Labellings, n_perms: int, spread: Spread) -> dict[str, Param]:
    """Also warns, if permutations are the wrong null for these samples."""
    if spread.misleads and n_perms and not labellings.flipped:
        warn(
            "The samples' spread goes with the label, as when one class varies more than the "
            "other. Permutations take that for a difference in means, so qval and pval_adj are "
            f"too small. Set {option('unequal_variance', True)}."
        )
    return {
        "n_perms": n_perms,
        "n_perms_used": len(labellings),
        "exhaustive": bool(labellings.exhaustive),
        "smallest_p": labellings.smallest_p,
        "unequal_variance": labellings.flipped,
        "unequal_spread": spread.misleads,
        "variance_inflation": spread.inflation,
    }


def warn_if_underpowered(labellings: Labellings, n_perms: int, params: dict[str, Any]) -> None:
    if n_perms == 0 or labellings.smallest_p <= ALPHA:
        return
    least = response_of(params).least_design(sample_noun(params))
    cause = (
        f"{option('n_perms', n_perms)} is too few; raise it. Use the result as a ranking only"
        if labellings.smallest_p == 1 / (n_perms + 1) and not labellings.exhaustive
        else f"the design has too few distinct labellings; it takes at least {least}. Among so "
        "few, the best pairs are mostly chance. Test single genes with limma or edgeR instead"
    )
    warn(
        f"No p-value can reach {ALPHA}: the smallest possible is {labellings.smallest_p:.3g}, as "
        f"{cause}."
    )


def warn_of_level(analysis: Analysis, labellings: Labellings) -> bool:
    """Warn if many genes move together with the label, as under unequal depth or loading."""
    t = analysis.t[analysis.leader == np.arange(len(analysis.t))]
    r = strong_link(analysis.spread.levels, labellings.observed, labellings.df, _LEVEL_P)
    excess = float(np.mean(np.sign(t) * np.sign(r) * (np.abs(t) > _CLEAR_T)))
    if linked := len(t) >= _ENOUGH_GENES and excess >= _MANY_MORE:
        warn(
            f"The samples' overall level goes with the label (r = {r:.2f}), as a net {excess:.0%} "
            "of the genes move the same way. Unequal sequencing depth, loading or quality does "
            "that, and gives false pairs. Normalise the samples, as "
            f"{function('pp.normalize_counts')} does, and drop the genes that are barely detected."
        )
    return linked
