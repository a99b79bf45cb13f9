"""R's ``sigjeff_pairs``, whose options have the names of the flags of ``sigjeff run``."""

from typing import Any

import click
import pandas as pd

from ..._input import _options
from ..._messages import InputError, choices
from ..._reading import annotate_genes
from .._analysis import client_at, pair_lists, reading_options, second_cohort
from .._flags import columns_in, pipeline_for
from .._outputs import symbols_last
from .._run import run
from ._request import Request


def pair_table_for(request: Request) -> pd.DataFrame:
    options, adata = dict(request.options), request.study()
    given = {"normalize": options.pop("normalize"), "forecast": False}
    given |= dict(_as_the_command_has(name, value) for name, value in options.items())
    pipeline = pipeline_for("sigjeff", given)
    reading_options(given).warn_unless_in({"encoding"})
    if "gene_annotations" in given:
        annotate_genes(adata, given["gene_annotations"], given.get("encoding"))
    with client_at(given.get("scheduler")) as client:
        more = columns_in(adata, given) | {"client": client}
        more |= second_cohort(given, adata, "shared_with")
        outcome = pipeline.run(adata, request.hints, **more | pair_lists(given | more, adata))
    return symbols_last(outcome.table, given.get("gene_symbols"))


def _as_the_command_has(name: str, value: Any) -> tuple[str, Any]:
    """An option's name and value. Numbers may come as text, and lists as text with commas."""
    flags = {
        flag.lstrip("-").replace("-", "_"): (one, flag in one.secondary_opts)
        for one in run.params
        for flag in (*one.opts, *one.secondary_opts)
        if isinstance(one, click.Option)
    }
    if name not in flags:
        raise InputError(f"There is no option {name!r} here. {choices(name, flags)}")
    flag, is_opposite = flags[name]
    if flag.is_flag:
        return str(flag.name), _options.flag(name, value) != is_opposite
    if isinstance(value, pd.DataFrame):
        return name, value
    texts = [str(one) for one in _options.as_list(value)]
    values = [
        flag.type.convert(text, flag, None)
        for text in (texts if flag.multiple else [",".join(texts)])
    ]
    return str(flag.name), values if flag.multiple else values[0]
