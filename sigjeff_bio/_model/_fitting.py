"""Fit a classifier on a search's samples, and calibrate it on those that folds hold out."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from .._evaluation import Searched, forecast_folds
from .._identity import GeneLookup, label_text
from .._input import Covariate, Samples
from .._transfer import Chosen, Levels
from ..core import Moments, Runner, calibration_slope, evidence_of, progress_bar
from ._classifier import Classifier
from ._covariates import Effect, adjusted, fit_effects
from ._ranks import Anchors

# A sample is unusual if its genes lie this many SDs off on average, and this many times as far as
# nineteen in twenty of the discovery's do.
_UNUSUAL_SDS, _UNUSUAL_TIMES, _MOST = 1.5, 1.5, 0.95
_JUDGED = ("auc", "log_loss", "r", "rmse", "concordance")


def unusual_from(distances: np.ndarray) -> float:
    return max(_UNUSUAL_SDS, _UNUSUAL_TIMES * float(np.quantile(distances, _MOST)))


def digest_of_genes(lookup: GeneLookup) -> str:
    """The same for two cohorts with the same names and symbols, in the same order."""
    known = pd.notna(lookup.symbols)
    text = "\0".join([*lookup.unique.tolist(), *map(str, lookup.symbols[known].tolist())])
    return hashlib.sha256(text.encode(errors="surrogatepass") + known.tobytes()).hexdigest()[:16]


def gene_table(lookup: GeneLookup, places: np.ndarray) -> pd.DataFrame:
    """Then the other genes of the same names, without which a repeat would pass for unique."""
    namesakes = np.flatnonzero(lookup.written.isin(lookup.written[places]))
    places = np.append(places, np.setdiff1d(namesakes, places))
    symbols = [None if pd.isna(one) else label_text(one) for one in lookup.symbols[places]]
    names = {"name": lookup.unique[places], "name_in_file": lookup.written[places]}
    return pd.DataFrame({**names, "symbol": symbols, "place": places}, dtype=object)


def plain_rule(chosen: Chosen) -> Classifier:
    """The rule of a discovery's chosen pairs, without spares, probabilities or adjustment."""
    assert chosen.discovery
    assert chosen.levels
    values, samples = chosen.discovery.values.to_numpy(), chosen.discovery.samples
    names = chosen.places.index
    facts = {
        "n_pairs": len(chosen.pairs),
        "unusual_from": unusual_from(chosen.levels.distances(values)),
    }
    return Classifier(
        chosen.discovery.params | facts,
        pd.DataFrame({"name": names}),
        np.column_stack([names.get_indexer(chosen.pairs[side]) for side in ("gene_1", "gene_2")]),
        Moments.of(values, samples.values, samples.design),
        chosen.levels,
    )


def _carried(samples: Samples) -> list[Covariate]:
    """What a unit's mean was adjusted for does not apply to single samples."""
    return [] if samples.unit else samples.covariates


def fit_parts(
    values: np.ndarray, samples: Samples, training: np.ndarray
) -> tuple[Moments, Levels, list[Effect]]:
    """``values`` are all samples x genes."""
    values, y = values[training], samples.values[training]
    covariates = [covariate.of_samples(training) for covariate in _carried(samples)]
    effects = fit_effects(values, y, samples.blocks[training], covariates)
    levels = Levels.of(adjusted(values, effects, covariates), samples.response, y)
    return Moments.of(values, y, samples.design.of_samples(training)), levels, effects


@dataclass(frozen=True)
class Recipe:
    """All that is done to get a rule from some samples, so that folds can do just the same."""

    searched: Searched
    anchors: Anchors | None
    n_pairs: int

    def values(self, pairs: np.ndarray) -> np.ndarray:
        """All samples x the pairs' genes, on the scale on which they are scored."""
        matrix, anchors = self.searched.matrix, self.anchors
        values = matrix.of_genes(pairs.ravel()).dense()
        if anchors is None:
            return values
        return anchors.aligned(
            values, matrix.of_genes(anchors.genes), np.arange(len(anchors.genes))
        )

    def cross_validated(
        self, rng: np.random.Generator, runner: Callable[[], Runner], progress: bool
    ) -> dict[str, Any]:
        """The parameters that held-out samples give. They are scored as new samples would be."""
        samples, held = self.searched.samples, []
        folds = forecast_folds(samples, rng)
        with progress_bar("Cross-validating", len(folds.held), progress) as bar:
            for is_held in folds.held:
                pairs = self.searched.pairs(~is_held, rng, runner())[: self.n_pairs]
                held.append(self._held_out(self.values(pairs), is_held))
                bar.update()
        table, response = pd.concat(held), samples.response
        y, scores = table["y"].to_numpy(), table["score"].to_numpy()
        facts = {
            "n_folds": folds.n_folds,
            "unusual_from": unusual_from(table["distance"].to_numpy()),
        }
        log_odds = None
        if response.class_names:
            scores, share = evidence_of(scores, table["share"].to_numpy()), samples.values.mean()
            slope = calibration_slope(scores, y, -(-len(folds.held) // folds.n_folds), most=1.0)
            facts |= {"slope": slope, "prevalence": float(share)}
            log_odds = slope * scores + special.logit(share)
        response = response.of_samples(np.concatenate([np.flatnonzero(one) for one in folds.held]))
        judged = response.judged(response.predicted(scores, log_odds), y)
        errors = {
            f"cv_{name}error": 1 - judged[f"{name}accuracy"]
            for name in ("", "balanced_")
            if f"{name}accuracy" in judged
        }
        return facts | errors | {f"cv_{name}": judged[name] for name in _JUDGED if name in judged}

    def _held_out(self, values: np.ndarray, is_held: np.ndarray) -> pd.DataFrame:
        samples = self.searched.samples
        moments, levels, effects = fit_parts(values, samples, ~is_held)
        covariates = [covariate.of_samples(is_held) for covariate in _carried(samples)]
        new = adjusted(values[is_held], effects, covariates)
        return pd.DataFrame(
            {
                "y": samples.values[is_held],
                "score": samples.response.rule(moments).score(new),
                "distance": levels.distances(new),
                "share": moments.response_mean,
            }
        )

    def classifier(
        self, pairs: np.ndarray, lookup: GeneLookup, params: dict[str, Any]
    ) -> Classifier:
        """Of ``pairs``, with the spares last. ``lookup`` has all genes of the discovery."""
        samples, values, anchors = self.searched.samples, self.values(pairs), self.anchors
        moments, levels, effects = fit_parts(values, samples, np.ones(len(values), bool))
        own = np.arange(2 * self.n_pairs)
        distances = levels.of_genes(own).distances(
            adjusted(values, effects, _carried(samples))[:, own]
        )
        used = pd.Index(np.append(pairs, anchors.genes if anchors else np.empty(0, int))).unique()
        facts = {
            "n_pairs": self.n_pairs,
            "n_spares": len(pairs) - self.n_pairs,
            "digest_of_genes": digest_of_genes(lookup),
            "unusual_from": unusual_from(distances),
        }
        return Classifier(
            facts | params,
            gene_table(lookup, lookup.unique.get_indexer_for(self.searched.genes[used])),
            np.arange(pairs.size).reshape(-1, 2),
            moments,
            levels,
            effects,
            anchors and replace(anchors, genes=used.get_indexer_for(anchors.genes)),
        )
