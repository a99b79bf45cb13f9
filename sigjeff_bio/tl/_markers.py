from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .. import _store
from .._input import Columns, Mask, Question, SearchOptions, Seed, _options, against_rest, prepare
from .._messages import InputError, collected_warnings, listing, option, warn
from .._responses import Groups
from ..core import EachGroup, analyse
from ._copies import point_out_copies
from ._gates import GroupPairs, gate_tables
from ._null import null_params, warn_if_underpowered, warn_of_level
from ._pair_tables import pair_tables
from ._scope import check_memory

_OF_EACH_GROUP = ("n_group", "n_reference", "smallest_p", *_store.GROUP_FLAGS)


def markers(
    adata: AnnData,
    groupby: str,
    *,
    groups: Any | Sequence[Any] | None = None,
    n_pairs: int = 20,
    layer: str | None = None,
    use_raw: bool = False,
    mask_var: Mask = ...,
    n_perms: int = 1000,
    neighbors: int | None = None,
    block: Columns = None,
    covariates: Columns = None,
    unequal_variance: bool = False,
    rng: Seed = 0,
    n_jobs: int | None = None,
    progress: bool = True,
    key_added: str = "markers",
    copy: bool = False,
) -> AnnData | None:
    """Find the marker pairs of every group against the rest, each with a two-threshold gate.

    A group's statistics are those of :func:`sigjeff` with ``reference="rest"``, and its error rates
    cover that group's search alone; see :doc:`/markers`.

    Parameters
    ----------
    adata
        Cells or samples by genes, normalised and logged.
    groupby
        The column of ``obs`` with the clusters or cell types.
    groups
        The labels to test; by default all. The rest is always every other labelled cell.
    n_pairs
        How many pairs to keep for each group.
    layer, use_raw, mask_var, n_perms, neighbors, block, covariates, unequal_variance
        As in :func:`sigjeff`. Gates use the values as they are, without any adjustment.
    rng, n_jobs, progress, key_added, copy
        As in :func:`sigjeff`.

    Returns
    -------
    AnnData or None
        The copy, if asked for. Sets ``uns[key_added]``, which :func:`~sigjeff_bio.get.markers`,
        :func:`~sigjeff_bio.get.marker_genes` and :func:`~sigjeff_bio.pl.markers` read.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.datasets.golub()
    >>> sj.tl.markers(adata, "leukemia", n_pairs=3)
    >>> sj.get.markers(adata, n=1)["signs"].tolist()
    ['CST3- ZAP70+', 'CST3+ ZAP70-']
    """
    _store.check_target(adata, key_added, "markers", copy)
    _options.whole("n_pairs", n_pairs, 1)
    search, response = SearchOptions.given(locals()), Groups(groupby)
    search, n_perms = replace(search, calibrate=search.n_perms > 0), search.n_perms
    generator, gate_runner = _options.generator(rng), _options.runner(n_jobs, progress)
    shared = prepare(adata, Question.given(locals(), response), each_group=True)
    check_memory(shared, search)
    chosen = response.numbers(adata.obs, None if groups is None else _options.as_list(groups))
    numbers, rows = shared.values.astype(np.intp), (shared.matrix, shared.centring)
    present = [number for number in chosen.values() if number in numbers]
    each = EachGroup(
        *rows, shared.design, numbers, present, n_perms, generator, search.unequal_variance
    )

    found, facts, notes, refusals = {}, [], defaultdict(list), {}
    for name, number in chosen.items():
        with collected_warnings() as said:
            try:
                data = against_rest(adata, shared, response.against_rest(name), number)
            except InputError as error:
                refusals[name] = error
                continue
            labellings, runner = each.draw(number), _options.runner(n_jobs, progress)
            warn_if_underpowered(labellings, n_perms, data.params)
            prepared = partial(each.correlate, number)
            analysis = analyse(*rows, labellings, data.classes, search, runner, prepared)
            tables = pair_tables(analysis, data, labellings)
            params = data.params | null_params(labellings, n_perms, analysis.spread)
            params["level_link"] = warn_of_level(analysis, labellings)
            point_out_copies(tables["copies"])
        found[name] = GroupPairs(tables["pairs"], analysis.t, data.values == 1)
        facts.append({"group": name, **{k: params.get(k, False) for k in _OF_EACH_GROUP}})
        for message in said:
            notes[message].append(name)
    if not found:
        raise next(iter(refusals.values()))
    for name, refusal in refusals.items():
        warn(f"Skipped the group {name!r}. {refusal}")
    for message, names in notes.items():
        warn(f"For {listing(names)}: {message}")

    pairs, singles = gate_tables(shared, found, generator, gate_runner)
    if adata.raw is not None and not (use_raw or layer) and pairs["share_1"].isna().all():
        warn(
            "X has negative values, as after scaling, so it does not show which cells express a "
            f"gene. If raw holds the logged values, set {option('use_raw', True)}."
        )
    by_group = pd.DataFrame(facts).join(singles, on="group")
    skipped = pd.DataFrame({"kind": "group", "name": list(refusals)}, dtype=object)
    stored = {
        "pairs": pairs,
        "groups": by_group,
        "left_out": pd.concat(
            [shared.left_out, skipped.assign(reason=[*map(str, refusals.values())])]
        ),
        "checksums": shared.checksums,
    }
    params = {
        **shared.params,
        **{name: bool(by_group[name].any()) for name in _store.GROUP_FLAGS},
        "n_groups": len(found),
        **search.record(),
        "rng": _options.recorded_seed(rng),
    }
    adata = _store.writable(adata, copy)
    _store.save(adata, key_added, "markers", params, stored, shared.var_columns(pd.DataFrame()))
    return adata if copy else None
