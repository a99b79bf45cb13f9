"""The numbers behind R's plots, which R draws itself."""

from typing import Any

import numpy as np
import pandas as pd

from r_bridge._containers import nested_to_r

from ... import _store, get
from ..._reading import read_stored
from ..._responses import response_of
from ..._results import (
    NOT_CONFIRMED,
    PAIR_HOLDS,
    PARTNER_HOLDS,
    checking_once,
    pair_names,
)
from ._request import Request


def points(request: Request) -> Any:
    """What ``pl.pair`` would draw."""
    from ..._drawing import boundary_lines, chosen_pair, own_p_values, pair_title

    adata, options = read_stored(request.folder / "fit.h5ad"), request.options
    with checking_once():
        points, row, response = chosen_pair(
            adata, options["tool"], options["pair"], None, options.get("gene_symbols")
        )
    samples = pd.DataFrame({"x": points.x[:, 0], "y": points.x[:, 1], "response": points.y})
    samples["imputed"] = False if points.imputed is None else points.imputed
    own = zip(points.names, own_p_values(row), strict=True)
    return nested_to_r(
        {
            "samples": samples,
            "lines": pd.DataFrame(np.reshape(list(boundary_lines(points)), (-1, 4))),
            "axes": [f"{name}{points.adjustment} ({p_value})" for name, p_value in own],
            "title": pair_title(row, response),
            "classes": response.class_names and list(response.class_names),
        }
    )


def curves(request: Request) -> Any:
    """What ``pl.survival`` would draw."""
    from ..._drawing import survival_curves

    adata, options = read_stored(request.folder / "fit.h5ad"), request.options
    with checking_once():
        (pair, alone), labels = survival_curves(
            adata, options["tool"], options["pair"], None, options.get("gene_symbols")
        )
    return nested_to_r(
        {"panels": {"pair": pair._asdict(), "alone": alone._asdict()}, "axes": labels}
    )


def effects(request: Request) -> Any:
    """What ``pl.validation`` would draw."""
    adata = read_stored(request.folder / "fit.h5ad")
    response, table = response_of(_store.params_of(adata, "validate")), get.validation(adata)
    ends = {"": "effect", "_low": "low", "_high": "high", "_1": "alone", "_found": "found"}
    shown = pd.DataFrame({name: table[response.effect.name + end] for end, name in ends.items()})
    shown.insert(0, "pair", [" & ".join(pair) for pair in pair_names(table)])
    shown["verdict"] = pd.Categorical(table["verdict"], [PARTNER_HOLDS, PAIR_HOLDS, NOT_CONFIRMED])
    return nested_to_r({"pairs": shown, "label": response.effect.label, "chance": response.chance})
