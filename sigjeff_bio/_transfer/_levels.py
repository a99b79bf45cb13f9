"""Where some genes lay in the discovery, and how new samples compare. No label of those is read."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from .._responses import Response
from ..core import Design, Moments

# The typical gene may lie this many SDs from the discovery's, plus one standard error, and its SD
# may differ by this factor. Cohorts from one platform stay well inside both.
_FAR, _WIDER = 0.75, 2.0
ENOUGH_SAMPLES = 10  # to judge an SD by


@dataclass(frozen=True)
class Levels:
    """The methods take new values as samples x these genes, in which NaN is passed over.

    New samples may be all of one class, which moves them along the line between the classes and
    takes their SD down to that of the quieter class. Only what lies beyond that counts as odd.
    """

    means: np.ndarray
    sds: np.ndarray
    slopes: np.ndarray  # on the response, in SDs
    quietest: np.ndarray  # the SD in the class that varies least, as a share of the whole
    ends: np.ndarray  # of the line, as values of the centred response

    @classmethod
    def of(cls, values: np.ndarray, response: Response, y: np.ndarray) -> "Levels":
        means, sds, centred = values.mean(axis=0), values.std(axis=0, ddof=1), y - y.mean()
        scaled = (values - means) / (sds := np.where(sds > 0, sds, 1.0))
        slopes = centred @ scaled / (centred @ centred)
        left = pd.DataFrame(scaled - np.outer(centred, slopes))
        quietest = left.groupby(response.strata(y)).std().min().to_numpy()
        ends = response.ends(Moments.of(values[:, :1], y, Design.of(np.zeros(len(y), int))))
        return cls(means, sds, slopes, quietest, np.array(ends))

    def of_genes(self, keep: np.ndarray) -> "Levels":
        own = ("means", "sds", "slopes", "quietest")
        return replace(self, **{name: getattr(self, name)[keep] for name in own})

    def _scaled(self, values: np.ndarray) -> np.ndarray:
        return np.ascontiguousarray((values - self.means) / self.sds)

    def along(self, values: np.ndarray) -> np.ndarray:
        """For each sample, the centred response at the nearest point of the line."""
        lengths = (~np.isnan(scaled := self._scaled(values)) * self.slopes**2).sum(axis=1)
        return np.nansum(scaled * self.slopes, axis=1) / np.where(lengths > 0, lengths, 1.0)

    def _off_the_line(self, values: np.ndarray) -> np.ndarray:
        """In SDs, from the nearest point between the classes."""
        return self._scaled(values) - np.outer(np.clip(self.along(values), *self.ends), self.slopes)

    def distances(self, values: np.ndarray) -> np.ndarray:
        """For each sample, how many SDs its genes lie off on average; 0 if it has none."""
        gaps = np.abs(self._off_the_line(values))
        return np.nansum(gaps, axis=1) / np.maximum((~np.isnan(gaps)).sum(axis=1), 1)

    def difference(self, values: np.ndarray) -> str | None:
        """In words, if the new samples as a whole seem to be on another scale."""
        new = pd.DataFrame(values)
        shift = np.nanmedian(np.abs(self._off_the_line(new.mean().to_numpy()[None])))
        if shift > _FAR + len(new) ** -0.5:
            return (
                f"the pairs' genes typically lie {shift:.2g} SDs from their level in the discovery"
            )
        if len(new) < ENOUGH_SAMPLES:
            return None
        ratio = (new.std() / self.sds).median()
        if ratio > _WIDER or ratio < np.median(self.quietest) / _WIDER:
            return f"the pairs' genes typically vary {ratio:.2g} times as much as in the discovery"
        return None
