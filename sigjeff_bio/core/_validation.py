"""Test fixed pairs in samples that played no part in choosing them."""

import numpy as np
import pandas as pd
from scipy import special

from ._analysis import ALPHA
from ._labellings import Labellings
from ._statistic import COLLINEAR, odds, pair_r2
from .pairs import Evidence, FixedTest, Ranking, correlation_interval, step_up

_NOTHING = Evidence(0.0, 1.0, 1.0)


def validate_pairs(
    values: np.ndarray,
    pairs: np.ndarray,
    weights: np.ndarray | None,
    labellings: Labellings,
    ranking: Ranking,
    robust: bool,
) -> pd.DataFrame:
    """A row for each of ``pairs``, which are columns of ``values``. A trait has no ``ranking``.

    Given each pair's two ``weights``, the tests are one-sided. Without, the weights are fitted
    here, the tests are two-sided, and the flattered AUC gets no interval.
    """
    vectors = labellings.design.residuals(values - values[0]).T
    reach = np.abs(vectors).max(axis=1)
    lengths = np.linalg.norm(vectors / reach[:, None], axis=1) * reach
    vectors = np.ascontiguousarray(vectors / lengths[:, None])
    y, df, name = labellings.observed, labellings.df, "r" if ranking is None else ranking.name
    test, rows = FixedTest(labellings, ALPHA / len(pairs), robust), []
    slopes = vectors @ y * lengths / labellings.length

    def fit(score: np.ndarray) -> tuple[float, float, float]:
        if ranking is None:
            return correlation_interval(float(score @ y), df)
        return ranking.interval(score)

    for k, genes in enumerate(pairs):
        first, second = both = vectors[genes]
        own = _unit(second - (first @ second) * first)  # what gene 2 does not share with gene 1
        if weights is None:
            signs = np.where(both @ y < 0, -1.0, 1.0)
            score = _unit((y @ first) * first + (y @ own) * own)
            gain = test.two_sided(own, first) if own.any() else _NOTHING
            whole = _joint(test, first, own, gain, labellings, robust)
            measured = (fit(score)[0], np.nan, np.nan)
        else:
            scaled, signs = weights[k] * lengths[genes], np.sign(weights[k])
            score = _unit(scaled / (np.abs(scaled).max() or 1.0) @ both)
            gain = test.one_sided(signs[1] * own, first) if own.any() and signs[1] else _NOTHING
            whole = test.one_sided(score) if score.any() else _NOTHING
            measured = fit(score)
        rows.append(
            {
                **dict(zip((name, f"{name}_low", f"{name}_high"), measured, strict=True)),
                f"{name}_1": fit(signs[0] * first)[0],
                **{"t": whole.t, "pval": whole.pval, "qval": whole.guarded},
                **{"t_gain": gain.t, "pval_gain": gain.pval, "qval_gain": gain.guarded},
            }
        )
    table = pd.DataFrame(rows)
    table["diff_1"], table["diff_2"] = slopes[pairs.T]
    table["skewed"] = (table["qval"] > table["pval"]) | (table["qval_gain"] > table["pval_gain"])
    for rate in ("qval", "qval_gain"):
        table[rate] = step_up(table[rate].to_numpy() * len(table))
    return table


def _unit(vector: np.ndarray) -> np.ndarray:
    """Zeros, if only rounding is left of vectors that had about unit length."""
    square = vector @ vector
    return vector / np.sqrt(square) if square > COLLINEAR else 0 * vector


def _joint(
    test: FixedTest,
    first: np.ndarray,
    own: np.ndarray,
    gain: Evidence,
    labellings: Labellings,
    robust: bool,
) -> Evidence:
    """The F test of both genes. Where it is not safe, the better of the two t tests, doubled."""
    alone = test.two_sided(first)
    if not own.any():
        return alone._replace(t=np.nan)
    y, df = labellings.observed, labellings.df - 1
    pval = float(special.fdtrc(2, df, df / 2 * odds(np.array(pair_r2(y @ first, y @ own, 0.0)))))
    is_safe = not robust and alone.guarded == alone.pval and gain.guarded == gain.pval
    stepwise = min(2 * alone.guarded, 2 * gain.guarded, 1.0)
    return Evidence(np.nan, pval, pval if is_safe else max(pval, stepwise))
