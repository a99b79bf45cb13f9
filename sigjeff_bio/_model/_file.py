"""A classifier as JSON. docs/classifier.md describes the format, which every release must read."""

import hashlib
import json
import os
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._messages import InputError, function, option
from .._reading import read_stored
from .._transfer import Levels
from .._version import __version__
from ..core import Moments
from ._classifier import Classifier, Platform
from ._covariates import Effect
from ._ranks import Anchors

_FORMAT, _VERSION = "sigjeff-bio classifier", 1
_STORED, _TABLES = (".h5ad", ".zarr"), (".csv", ".tsv", ".txt", ".xlsx")


def to_json(model: Classifier) -> str:
    """One part to a line. ``weights`` is for people to read, and follows from the rest."""
    correlations = model._moments.correlations
    content = _plain(
        {
            "format": _FORMAT,
            "format_version": _VERSION,
            "params": model._params,
            "weights": model.weights.to_dict("list"),
            "pairs": model._pairs,
            "genes": model._genes.to_dict("list"),
            "moments": vars(model._moments)
            | {"correlations": correlations[np.triu_indices(len(correlations), 1)]},
            "levels": vars(model._levels),
            "covariates": [vars(effect) for effect in model._effects],
            "anchors": model._anchors and vars(model._anchors),
            "platform": model._platform and vars(model._platform),
        }
    )
    content["checksum"] = _checksum(content)
    lines = (f'"{name}": {json.dumps(part, allow_nan=False)}' for name, part in content.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {name: _plain(item) for name, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return None if pd.isna(value) else value


def _checksum(content: dict[str, Any]) -> str:
    """Of the values and not their layout, so that indenting the file does no harm."""
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def read_model(path: Path) -> Classifier:
    again = f"Get the file again, or make it anew with {function('tl.classifier')}."
    try:
        content = json.loads(path.read_bytes())
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is damaged, or is no classifier: {error}. {again}") from None
    if not isinstance(content, dict) or content.get("format") != _FORMAT:
        raise InputError(f"{path} is not a classifier of sigjeff-bio. {again}")
    if isinstance(version := content.get("format_version"), int) and version > _VERSION:
        raise InputError(
            f"{path} is a classifier in format {version}, which is newer than sigjeff-bio "
            f"{__version__} can read. Upgrade sigjeff-bio."
        )
    if content.pop("checksum", None) != _checksum(content):
        raise InputError(
            f"{path} is damaged or was edited, as it does not match its checksum. {again}"
        )
    return _built(content)


def _built(content: dict[str, Any]) -> Classifier:
    def part(kind: Any, stored: dict[str, Any], **given: Any) -> Any:
        numbers = {
            one.name: np.array(stored[one.name], float)
            if one.type is np.ndarray
            else stored[one.name]
            for one in fields(kind)
        }
        return kind(**numbers | given)

    n_genes = len(content["moments"]["means"])
    upper = np.zeros((n_genes, n_genes))
    upper[np.triu_indices(n_genes, 1)] = content["moments"]["correlations"]
    anchors, platform = content["anchors"], content["platform"]
    return Classifier(
        content["params"],
        pd.DataFrame(content["genes"], dtype=object),
        np.array(content["pairs"]),
        part(Moments, content["moments"], correlations=upper + upper.T + np.eye(n_genes)),
        part(Levels, content["levels"]),
        [
            part(Effect, one, shifts=np.reshape(one["shifts"], (-1, n_genes)))
            for one in content["covariates"]
        ],
        anchors and part(Anchors, anchors, genes=np.array(anchors["genes"])),
        platform and part(Platform, platform),
    )


def open_found(found: Any) -> Any:
    """A path as the AnnData or the classifier in that file; anything else as it is."""
    if not isinstance(found, str | os.PathLike):
        return found
    if (path := Path(found).expanduser()).suffix in _STORED and path.exists():
        return read_stored(path)
    if path.suffix in _TABLES or not path.is_file():
        raise InputError(
            f"{option('found', str(path))} is no h5ad file, and no classifier. Give the "
            "discovery's result.h5ad or AnnData, a classifier's JSON file, or a DataFrame of pairs."
        )
    return read_model(path)
