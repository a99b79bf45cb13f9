"""Plain values to R and back. The helpers exchange nothing but vectors and named lists."""

from collections.abc import Mapping
from typing import Any

import numpy as np


def to_r(rinterface: Any, value: Any) -> Any:
    """A mapping becomes a list, a 2-D array a matrix, and a list of text a character vector."""
    if value is None:
        return rinterface.NULL
    if isinstance(value, rinterface.Sexp):
        return value
    if isinstance(value, Mapping):
        items = rinterface.ListSexpVector([to_r(rinterface, item) for item in value.values()])
        if value:
            items.do_slot_assign("names", rinterface.StrSexpVector(list(value)))
        return items
    if isinstance(value, str | list):
        texts = [value] if isinstance(value, str) else value
        return rinterface.StrSexpVector(
            [rinterface.NA_Character if t is None else t for t in texts]
        )
    array = np.asarray(value)
    if array.dtype == bool:
        return rinterface.BoolSexpVector(array.ravel().tolist())
    flat = np.array(array.ravel(order="F"), dtype=np.float64)
    kind = rinterface.FloatSexpVector
    vector = kind.from_memoryview(flat.data) if flat.size else kind([])
    if array.ndim == 2:
        vector.do_slot_assign("dim", rinterface.IntSexpVector(array.shape))
    return vector


def from_r(rinterface: Any, value: Any) -> Any:
    """The reverse, with matrices flat. Other objects stay as they are."""
    kinds = rinterface.RTYPES
    if value.typeof == kinds.NILSXP:
        return None
    if value.typeof == kinds.VECSXP:
        names = value.do_slot("names") if len(value) else []
        return {name: from_r(rinterface, item) for name, item in zip(names, value, strict=True)}
    if value.typeof == kinds.STRSXP:
        return [None if text is rinterface.NA_Character else text for text in value]
    if value.typeof in (kinds.REALSXP, kinds.INTSXP, kinds.LGLSXP):
        return np.array(value.memoryview()) if len(value) else np.empty(0)
    return value
