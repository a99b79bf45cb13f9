from typing import Any

from anndata import AnnData

from .. import _store
from .._input import Symbols, _options, select
from .._messages import InputError, OptionError, function, listing, option
from .._model import (
    Classifier,
    matched_values,
    open_found,
    plain_rule,
    score,
    warn_of_lost_adjustment,
)
from .._results import N_LISTED
from .._transfer import choose_pairs, count_shared, new_lookup, warn_of_other_matrix
from ._model_input import values_for


def predict(
    adata: AnnData,
    *,
    found: Any,
    n_pairs: int | None = None,
    pairs: Any = None,
    found_key: str = "sigjeff",
    layer: str | None = None,
    use_raw: bool = False,
    gene_symbols: Symbols = None,
    standardize: bool = False,
    prevalence: float | None = None,
    prepare: bool = True,
    key_added: str = "sigjeff",
    copy: bool = False,
) -> AnnData | None:
    """Score and classify new samples from the top pairs. Their own labels are never read.

    The rule is linear discriminant analysis of the pairs' genes, fitted on the discovery; see
    :doc:`/classifier`.

    Parameters
    ----------
    adata
        The new samples, of which one is enough.
    found
        A model from :func:`classifier`, or its file. Or the AnnData on which :func:`sigjeff` ran,
        or its h5ad file. That gives no probabilities, and the new samples must be prepared already.
    n_pairs
        How many pairs of an AnnData to use. By default the top 10, or all that ``pairs`` names.
    pairs, found_key, layer, use_raw, gene_symbols
        As in :func:`validate`. A sample that lacks a gene is scored without that gene's pair, for
        which a model takes a spare.
    standardize
        As in :func:`validate`. A sample's score then depends on the samples that come with it.
    prevalence
        The share of the group in the population that the new samples come from. By default it is
        that in the discovery. It changes a model's probabilities and labels, and not the scores.
    prepare
        Let a model repeat the discovery's preparation where the values need it, on a copy.
    key_added
        The prefix of what is written.
    copy
        Return a copy instead of writing to ``adata``.

    Returns
    -------
    AnnData or None
        The copy, if asked for. Sets these columns of ``obs``, each after ``<key_added>_``:
        ``score``, which is higher for the discovery's group; ``label``; from a model the
        ``probability`` of the group; and ``unusual``, for a sample unlike the discovery's, which
        gets no probability. For a numeric trait the score is the expected trait, and for survival
        a risk score, which is higher for an earlier event; neither has a label.
        ``uns["<key_added>_prediction"]["weights"]`` has each gene's weight.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> golub = sj.datasets.golub()
    >>> known, last = golub[:-1].copy(), golub[-1].copy()
    >>> sj.tl.sigjeff(known, "leukemia", n_pairs=10)
    >>> sj.tl.predict(last, found=known)
    >>> last.obs["sigjeff_label"].tolist()
    ['AML']
    """
    key = f"{key_added}_prediction" if isinstance(key_added, str) else key_added
    _store.check_target(adata, key, "predict", copy)
    standardize = _options.flag("standardize", standardize)
    matrix = select(adata, layer, _options.flag("use_raw", use_raw))
    if not adata.n_obs:
        raise InputError("There are no samples to score. Check the data.")
    names, discovery = adata.obs_names.astype(str).to_numpy(object), None
    if isinstance(model := open_found(found), Classifier):
        _check_options(model, n_pairs, pairs, standardize)
        new = values_for(model, adata, layer, use_raw, gene_symbols, prepare)
    else:
        chosen = choose_pairs(model, found_key, pairs, n_pairs, N_LISTED, gene_symbols)
        if (discovery := chosen.discovery) is None:
            raise InputError(
                f"A table of pairs has no weights to predict with. Set {option('found')} to the "
                f"discovery, or to its result.h5ad, and pass the table as {option('pairs')}."
            )
        warn_of_other_matrix(adata, layer, use_raw, discovery.params)
        lookup = new_lookup(adata, use_raw, gene_symbols, chosen.has_symbol_column)
        model, new = plain_rule(chosen), matched_values(chosen, lookup, matrix)
    scored = score(model, new, names, standardize, _prevalence(model, prevalence))
    genes, rule = new.genes.iloc[scored.genes], model._rule(scored.genes)
    params = {
        **{name: model._params.get(name) for name in model._response.record_names},
        **scored.params,
        "intercept": rule.intercept,
        "standardize": standardize,
        "n_shared_samples": discovery
        and count_shared(discovery, genes.index, new.values[:, scored.genes], names),
    }
    warn_of_lost_adjustment(model._params, is_plain=discovery is not None)
    weights = genes[["symbol", "match"]].assign(weight=rule.weights).reset_index(names="gene")

    ours = _earlier_columns(adata, key, key_added)
    columns = {f"{key_added}_{name}": column for name, column in scored.columns.items()}
    if foreign := [name for name in columns if name in adata.obs and name not in ours]:
        raise InputError(
            f"The columns {listing(foreign)} of obs belong to no stored prediction, and would be "
            "replaced. Choose another key_added, or delete them."
        )
    adata = _store.writable(adata, copy)
    adata.obs = adata.obs.drop(
        columns=[name for name in ours if name not in columns], errors="ignore"
    )
    _store.save(
        adata, key, "predict", params | {"columns": " ".join(scored.columns)}, {"weights": weights}
    )
    for name, column in columns.items():
        adata.obs[name] = column
    return adata if copy else None


def _check_options(model: Classifier, n_pairs: Any, pairs: Any, standardize: bool) -> None:
    for name in (
        name for name, value in (("n_pairs", n_pairs), ("pairs", pairs)) if value is not None
    ):
        raise OptionError(f"A classifier's pairs are fixed. Leave out {option(name)}.")
    if standardize and model._platform:
        raise OptionError(
            f"This classifier is fitted to its platform already. Leave out {option('standardize')}."
        )


def _prevalence(model: Classifier, prevalence: Any) -> float | None:
    if prevalence is None:
        return None
    if "slope" not in model._params:
        raise InputError(
            f"{option('prevalence')} is for probabilities, which take a cross-validated model of "
            f"two classes. Make one with {function('tl.classifier')}, or leave it out."
        )
    if _options.number("prevalence", prevalence, 0, 1) in (0, 1):
        raise InputError(f"{option('prevalence')} must lie between 0 and 1, such as 0.05.")
    return float(prevalence)


def _earlier_columns(adata: AnnData, key: str, prefix: str) -> list[str]:
    """Those that an earlier prediction wrote, which must not outlive it."""
    if not _store.has(adata, key, "predict"):
        return []
    written = adata.uns[key]["params"].get("columns", "score label")  # as before format 4
    return [f"{prefix}_{name}" for name in written.split()]
