"""The fitted model that users keep and share."""

import os
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from .._identity import NAME_IN_FILE, GeneLookup
from .._responses import Response, response_of
from .._system import staged_file
from .._transfer import Levels
from ..core import Moments, Rule
from ._covariates import Effect
from ._ranks import Anchors
from ._words import describe


@dataclass(frozen=True)
class Platform:
    """Takes the values of another platform to the discovery's."""

    centres: np.ndarray  # where the discovery's mean lies there; NaN for a gene that it lacks
    factors: np.ndarray


@dataclass(frozen=True, repr=False, eq=False)
class Classifier:
    """A rule for new samples, from :func:`~sigjeff_bio.tl.classifier`. Print it for a summary.

    It holds sums over the discovery's samples, but no sample's values or name.
    """

    _params: dict[str, Any]  # flat, as a stored result's
    _genes: pd.DataFrame  # name, name_in_file, symbol, place; those of the pairs come first
    _pairs: np.ndarray  # pairs x 2 rows of those; the spares come last
    _moments: Moments
    _levels: Levels
    _effects: list[Effect] = field(default_factory=list)
    _anchors: Anchors | None = None
    _platform: Platform | None = None

    @property
    def performance(self) -> dict[str, float]:
        """The cross-validated ``error``, ``balanced_error``, ``auc`` and ``log_loss``.

        They are of the discovery's samples, with the pairs chosen again in each fold. A trait has
        ``r`` and ``rmse``. It is empty if the study was too small for folds.
        """
        return {k.removeprefix("cv_"): v for k, v in self._params.items() if k.startswith("cv_")}

    @property
    def weights(self) -> pd.DataFrame:
        """Each ``gene`` of the score, with its ``symbol`` and ``weight``; then the intercept."""
        rule = self._rule(rows := np.unique(self._pairs[: self._params["n_pairs"]]))
        genes = self._genes.iloc[rows]
        return pd.DataFrame(
            {
                "gene": [*genes["name"], "(intercept)"],
                "symbol": [*genes["symbol"], None],
                "weight": [*rule.weights, rule.intercept],
            }
        )

    def save(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Write it as a JSON file, which :func:`~sigjeff_bio.tl.predict` takes as ``found``.

        Parameters
        ----------
        path
            The file to write.
        overwrite
            Replace the file if it exists.
        """
        from ._file import to_json  # which builds this class

        with staged_file(path, overwrite) as scratch:
            scratch.write_text(to_json(self), encoding="utf-8")

    def __repr__(self) -> str:
        return "\n".join(describe(self._params))

    @property
    def _response(self) -> Response:
        return response_of(self._params)

    @property
    def _lookup(self) -> GeneLookup:
        names, symbols = (
            pd.Index(self._genes["name"], dtype=object),
            self._genes["symbol"].to_numpy(),
        )
        var = pd.DataFrame({NAME_IN_FILE: self._genes["name_in_file"].to_numpy()}, names)
        return GeneLookup(names, var, np.where(pd.isna(symbols), np.nan, symbols))

    def _rule(self, genes: np.ndarray) -> Rule:
        return self._response.rule(self._moments.of_genes(genes))
