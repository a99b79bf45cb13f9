"""Each classifier's predictions from a method's gene lists."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from r_bridge import _models, _session

from ..core import Design, Moments, stratified_folds
from ._lda import fit_lda
from ._selection import Selection

CLASSIFIERS = ("svm", "lda", "shrunk_lda")
_R_PACKAGES = {"sam": "samr", "lasso": "glmnet", "svm": "e1071"}
_TUNING_FOLDS = 5


def require_r(methods: Sequence[str], classifiers: Sequence[str]) -> dict[str, str | None]:
    """Fail before the work if R lacks something for it; else give the versions in use."""
    used = [*methods, *(classifiers if set(methods) != {"lasso"} else ())]
    packages = [_R_PACKAGES[name] for name in used if name in _R_PACKAGES]
    _session.require(packages)
    packages += ["base"] if packages else []
    return {
        f"{'r' if package == 'base' else package}_version": _session.package_version(package)
        for package in packages
    }


@dataclass(frozen=True)
class Split:
    x: np.ndarray
    y: np.ndarray
    new_x: np.ndarray
    units: np.ndarray | None = None  # of the training samples, to keep together when tuning


@dataclass(frozen=True)
class Classifiers:
    names: tuple[str, ...]
    kernel: str = "radial"
    tune: bool = False

    def predict(
        self, method: str, chosen: Selection, split: Split, seed: int
    ) -> Iterator[tuple[str, int, np.ndarray]]:
        """Yield the classifier, the index of the list, and the labels of the new samples."""
        for index, genes in enumerate(chosen.genes):
            x, new_x = split.x[:, genes], split.new_x[:, genes]
            for name in ("lasso",) if method == "lasso" else self.names:
                if not np.ptp(x, axis=0).any():
                    yield name, index, np.full(len(new_x), split.y.mean() > 0.5)
                elif name == "svm":
                    folds = _tuning_folds(split, seed) if self.tune else None
                    yield (
                        name,
                        index,
                        _models.svm_predict(x, split.y, new_x, self.kernel, folds) > 0,
                    )
                else:
                    fit = {"lda": fit_lda, "shrunk_lda": _fit_shrunk, "lasso": _refit_lasso}[name]
                    weights, intercept = chosen.fits[index] if chosen.fits else fit(x, split.y)
                    yield name, index, new_x @ weights + intercept > 0


def _fit_shrunk(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, float]:
    rule = Moments.of(x, y, Design.of(np.zeros(len(y), int))).discriminant()
    return rule.weights, rule.intercept


def _refit_lasso(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, float]:
    intercepts, weights = _models.lasso(x, y, (x.shape[1],))
    return weights[0], intercepts[0]


def _tuning_folds(split: Split, seed: int) -> np.ndarray | None:
    """None, and so the defaults, if some inner training set would lack a class."""
    units = None if split.units is None else np.unique(split.units, return_inverse=True)[1]
    folds = stratified_folds(split.y, _TUNING_FOLDS, np.random.default_rng(seed), units)
    spread_out = all(len(np.unique(folds[split.y == label])) > 1 for label in (0, 1))
    return folds if spread_out else None
