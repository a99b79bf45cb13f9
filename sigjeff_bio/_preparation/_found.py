"""What a discovery or a classifier tells about preparing new samples."""

from typing import Any

from anndata import AnnData

from .. import _store
from .._model import Classifier
from .._transfer import load_search
from ._needs import first_samples, high_value


def found_params(found: AnnData | Classifier, key: str) -> dict[str, Any]:
    """The search's parameters, the layer that its values came from, and how high their logs ran."""
    if isinstance(found, Classifier):
        return found._params
    params = load_search(found, key).params
    if "log_transform_zeros" in params:  # rounded, so that it is no sample's own value
        params["high_value"] = round(high_value(first_samples(found, None)), 1)
    source = _store.params_of(found, "source").get("values")
    return params | ({"source": source} if source else {})
