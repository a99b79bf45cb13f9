"""What the R package can ask for. Each action returns what R's ``r_value`` takes."""

import contextlib
import csv
import io
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from r_bridge._containers import Experiment, experiment_to_r, nested_to_r

from ... import _store, datasets, get, tl
from ..._h5ad import write_h5ad
from ..._input import column, find_symbols, pair_table
from ..._staleness import checking_once
from ..._verdicts import to_follow_up
from ...io._stored import read_stored
from ...report import _words, write
from .._outputs import OF_MARKERS, OF_PAIRS, OF_VALIDATION, with_symbols
from .._run import run
from ._preparation import prepare
from ._request import Request
from ._wording import in_r_terms


def _search(request: Request) -> Any:
    adata, done = _run(request, tl.sigjeff, "min_sd")
    table = get.pairs(adata, gene_symbols=_symbols(adata, request))
    said = _words.finding(_params(adata, "sigjeff"), table)
    others = {"left_out": get.left_out(adata), "copies": get.copies(adata)}
    return _result(request, adata, "sigjeff", to_follow_up(table), OF_PAIRS, said + done, **others)


def _partners(request: Request) -> Any:
    adata, done = _run(request, tl.partners, "min_sd")
    table = get.partners(adata, gene_symbols=_symbols(adata, request))
    said = _words.partner_finding(adata, table, request.options.get("gene_symbols"))
    return _result(request, adata, "partners", table, list(table), said + done)


def _markers(request: Request) -> Any:
    adata, done = _run(request, tl.markers, "min_sd", "gene_symbols")
    table = get.markers(adata, gene_symbols=request.options.get("gene_symbols"))
    said = _words.marker_finding(_store.load(adata, "markers", "markers"), table)
    return _result(request, adata, "markers", table, OF_MARKERS, said + done)


def _validate(request: Request) -> Any:
    adata, done = _run(request, tl.validate)
    table = get.validation(adata)
    said = _words.validation_finding(_params(adata, "validate"), table)
    main = [*OF_VALIDATION[:2], "symbol_1", "symbol_2", *OF_VALIDATION[2:]]
    return _result(request, adata, "validate", table, main, said + done)


def _predict(request: Request) -> Any:
    table = _run(request, tl.predict)[0].obs.filter(["sigjeff_score", "sigjeff_label"])
    return nested_to_r(table.rename(columns=lambda name: name.removeprefix("sigjeff_")))


def _run(request: Request, tool: Callable[..., Any], *own: str) -> tuple[AnnData, list[str]]:
    """Run it on the data that were sent, or else on those of the fit."""
    arguments, fit = request.arguments(tool, *(own if request.data else ())), request.stored("fit")
    if fit is not None and request.data is None:
        adata, done = fit, []
    else:
        done = prepare(adata := request.study(), request.options)
        arguments |= {} if fit is None else {"found": fit}
    if arguments.get("gene_symbols") and "found" not in arguments:
        column(adata.var, arguments["gene_symbols"], "var")
    if tool is tl.sigjeff and "candidates" not in arguments:  # it has no other use for them
        arguments.pop("gene_symbols", None)
    tool(adata, **arguments)
    return adata, done


def _params(adata: AnnData, tool: str) -> dict[str, Any]:
    return _store.load(adata, tool, tool).params


def _symbols(adata: AnnData, request: Request) -> str | None:
    return find_symbols(adata, False, request.options.get("gene_symbols"))


def _result(
    request: Request,
    adata: AnnData,
    tool: str,
    table: pd.DataFrame,
    main: Sequence[str],
    sentences: list[str],
    **others: pd.DataFrame,
) -> Any:
    write_h5ad(adata, request.folder / "result.h5ad")
    return nested_to_r(
        {
            "table": table,
            "main_columns": [name for name in main if name in table and table[name].notna().any()]
            or list(table),
            "summary": [in_r_terms(sentence) for sentence in sentences],
            "params": _params(adata, tool),
            **others,
        }
    )


def _report(request: Request) -> Any:
    arguments = request.arguments(write)
    arguments["validation"] = request.stored("validation")
    write(read_stored(request.folder / "fit.h5ad"), **arguments)
    return nested_to_r(None)


def _points(request: Request) -> Any:
    """What ``pl.pair`` would draw."""
    from ...pl._pair import chosen_pair
    from ...pl._scatter import boundary_lines, own_p_values, pair_title

    adata, options = read_stored(request.folder / "fit.h5ad"), request.options
    with checking_once():
        points, row, _ = chosen_pair(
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
            "title": pair_title(row),
            "classes": points.classes and list(points.classes.names),
        }
    )


def _example(request: Request) -> Any:
    adata = getattr(datasets, request.options["name"])()
    assay = "logcounts" if request.options["name"] == "golub" else "counts"
    return {"value": experiment_to_r(Experiment({assay: adata.X}, adata.obs, adata.var))}


def _run_command(request: Request) -> Any:
    """For ``sigjeff_pairs``, whose options are the flags of ``sigjeff run``."""
    adata, options, folder = request.study(), request.options, request.folder
    prepare(adata, options)
    write_h5ad(adata, folder / "input.h5ad")
    flags = [str(folder / "input.h5ad"), f"--out={folder / 'out'}", *options["flags"]]
    if "candidates" in options:
        listed = pair_table(options["candidates"], "candidates")
        listed.to_csv(folder / "listed.csv", index=False, quoting=csv.QUOTE_ALL)
        flags.append(f"--candidates={folder / 'listed.csv'}")
    with contextlib.redirect_stdout(io.StringIO()):
        run.main(flags, standalone_mode=False)
    found = read_stored(folder / "out" / "result.h5ad")
    return nested_to_r(
        with_symbols(get.pairs, found, "sigjeff", {"gene_symbols": options.get("gene_symbols")})
    )


ACTIONS: dict[str, Callable[[Request], Any]] = {
    "sigjeff": _search,
    "partners": _partners,
    "markers": _markers,
    "validate": _validate,
    "predict": _predict,
    "report": _report,
    "points": _points,
    "example": _example,
    "run": _run_command,
    "ping": lambda _: nested_to_r(True),
}
