"""Cox models with Efron's rule for tied times, as R's survival has them."""

from typing import Any, NamedTuple

import numpy as np

from .pairs import Lifetimes, Z

_MOST_STEPS, _MOST_HALVINGS = 30, 20
_SETTLED = 1e-5  # the last step, in SDs of the terms; the error after it is about its square
_SHORT = 0.3  # a step that is safe without a look at the likelihood
_FLAT = 1e-6  # twice what that step adds to the log likelihood


class CoxFit(NamedTuple):
    """For each term. Where the likelihood has no maximum, the fit ``diverged``."""

    coefficients: np.ndarray
    errors: np.ndarray
    diverged: bool

    def hazard_ratios(self) -> np.ndarray:
        """Terms x the ratio, and the two ends of its 95% Wald interval."""
        with np.errstate(over="ignore"):
            return np.exp(self.coefficients[:, None] + self.errors[:, None] * [0, -Z, Z])


def fit_cox(terms: np.ndarray, lifetimes: Lifetimes, n_genes: int | None = None) -> CoxFit:
    """``terms`` are samples x any ``n_genes`` genes, and then covariates.

    A covariate may run away, as a level without events does, while the genes still have their fit.

    statsmodels gives the likelihood. Its own Newton's method never shortens a step that fails, and
    takes twice as long, so the steps are taken here.
    """
    from statsmodels.duration.hazard_regression import PHReg  # slow to import

    times, events, strata = lifetimes
    scaled = (terms - terms.mean(axis=0)) / (sds := terms.std(axis=0))
    # Only the order of the times matters, and statsmodels would drop an event at time 0.
    order = np.unique(times, return_inverse=True)[1] + 1.0
    model = PHReg(order, scaled, events * 1, strata=strata, ties="efron")
    with np.errstate(all="ignore"):
        found, judged = _start(scaled, lifetimes), slice(n_genes)
        for _ in range(_MOST_STEPS):
            information = -model.hessian(found)
            if not (np.isfinite(information).all() and np.linalg.eigvalsh(information)[0] > 1e-9):
                break
            step = np.linalg.solve(information, score := model.score(found))
            if np.abs(step[judged]).max() < _SETTLED and step @ score < _FLAT:
                errors = np.sqrt(np.linalg.inv(information).diagonal())
                return CoxFit((found + step) / sds, errors / sds, False)
            found = _uphill(model, found, step)
    return CoxFit(found / sds, np.full(len(sds), np.nan), True)


def _start(terms: np.ndarray, lifetimes: Lifetimes) -> np.ndarray:
    """The fit itself if cheap steps find it, and else zeros: a step of statsmodels costs fifty.

    Each is a step of the Poisson regression that takes the baseline hazard as known.
    """
    found = np.zeros(terms.shape[1])
    for _ in range(_MOST_STEPS):
        residuals = martingale_residuals(lifetimes, terms @ found)
        expected = lifetimes.events - residuals
        centred = terms - expected @ terms / expected.sum()
        if not np.isfinite(information := centred.T * expected @ centred).all():
            break
        step = np.linalg.lstsq(information, residuals @ terms, None)[0]
        found += step / max(1, np.abs(step).max() / _SHORT)
        if np.abs(step).max() < _SETTLED / 10:
            return found
    return np.zeros_like(found)


def _uphill(model: Any, found: np.ndarray, step: np.ndarray) -> np.ndarray:
    if np.abs(step).max() > _SHORT:
        before = model.loglike(found)
        for _ in range(_MOST_HALVINGS):
            if before <= model.loglike(found + step) < np.inf:
                break
            step = step / 2
    return found + step


def martingale_residuals(lifetimes: Lifetimes, log_risks: np.ndarray) -> np.ndarray:
    """Each sample's event, less the events that its time at risk would have let one expect.

    Tied events leave the risk set in equal parts, one after another.
    """
    residuals = np.zeros(len(log_risks))
    by_stratum = np.argsort(lifetimes.strata, kind="stable")
    for own in np.split(by_stratum, np.flatnonzero(np.diff(lifetimes.strata[by_stratum])) + 1):
        events, risks = lifetimes.events[own], np.exp(log_risks[own] - log_risks[own].max())
        step = np.unique(lifetimes.times[own], return_inverse=True)[1]  # of each sample's time
        at_risk = np.cumsum(np.bincount(step, risks)[::-1])[::-1]
        n_tied, tied_risk = np.bincount(step, events), np.bincount(step, risks * events)
        at = np.sort(step[events])
        gone = (np.arange(len(at)) - at.searchsorted(at)) / n_tied[at]
        each = 1 / np.maximum(at_risk[at] - gone * tied_risk[at], np.finfo(float).tiny)
        hazard, spared = (np.bincount(at, part, len(at_risk)) for part in (each, gone * each))
        residuals[own] = events - risks * (np.cumsum(hazard)[step] - events * spared[step])
    return residuals
