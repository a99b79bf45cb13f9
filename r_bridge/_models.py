"""SAM, the SVM and the LASSO. Matrices are samples by genes; labels are 1 (group) and 0."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ._session import call

KERNELS = ("radial", "linear", "polynomial", "sigmoid")


@dataclass(frozen=True)
class Sam:
    score: np.ndarray  # group minus reference
    qval: np.ndarray  # a fraction
    fdr: pd.DataFrame  # by the number of genes called
    s0: float
    pi0: float
    n_perms: int


def sam(
    x: np.ndarray,
    y: np.ndarray,
    n_perms: int,
    seed: int,
    s0: float | None = None,
    events: np.ndarray | None = None,
) -> Sam:
    """samr's two-class unpaired test; or, given ``events``, that of the survival times ``y``.

    It would impute missing values, so pass none.
    """
    y, status = (y + 1, None) if events is None else (y, events * 1.0)
    fit = call("sam", ["samr"], x=x.T, y=y, n_perms=n_perms, seed=seed, s0=s0, status=status)
    fdr = pd.DataFrame(fit["fdr"]).astype({"n_genes": int})
    numbers = float(fit["s0"][0]), float(fit["pi0"][0]), int(fit["n_perms"][0])
    return Sam(fit["score"], fit["qval"], fdr, *numbers)


def sam_scores(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """The scores of ``sam``, without its permutations."""
    return call("sam_scores", ["samr"], x=x.T, y=y + 1)


def svm_predict(
    x: np.ndarray,
    y: np.ndarray,
    new_x: np.ndarray,
    kernel: str = "radial",
    tuning_folds: np.ndarray | None = None,
) -> np.ndarray:
    """Labels from e1071's SVM. With ``tuning_folds``, those choose cost and gamma first."""
    return call("svm_predict", ["e1071"], x=x, y=y, new_x=new_x, kernel=kernel, folds=tuning_folds)


def lasso(x: np.ndarray, y: np.ndarray, sizes: tuple[int, ...]) -> tuple[np.ndarray, np.ndarray]:
    """For each size, the intercept and weights of glmnet's last fit before it has more genes."""
    fit = call("lasso", ["glmnet"], x=x, y=y, sizes=np.array(sizes))
    return fit["intercepts"], fit["weights"].reshape(len(sizes), x.shape[1])
