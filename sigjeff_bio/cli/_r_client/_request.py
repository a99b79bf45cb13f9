"""What R asks for, as Python's values."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from anndata import AnnData

from r_bridge._containers import frame_from_r, matrix_from_r

from ..._identity import NAME_IN_FILE, unique_names
from ..._input import _options, find_symbols
from ..._messages import InputError, choices
from ..._model import Classifier, read_model
from ..._reading import checked_genes, make_columns_storable, read_stored, with_names
from ..._system import storable_name

_COLUMNS = (
    "groupby",
    "block",
    "covariates",
    "gene_symbols",
    "mask_var",
    "fold_by",
    "unit",
    "by",
    "event",
)
# These concern an AnnData or a Python process, and R has neither.
_NOT_FOR_R = (
    "adata", "layer", "use_raw", "mask_var", "client", "copy", "key", "key_added", "found_key",
    "sam_key", "compare_key", "validation_key", "validation",
)  # fmt: skip


@dataclass(frozen=True)
class Request:
    action: str
    options: dict[str, Any]
    data: dict[str, Any] | None
    folder: Path

    @classmethod
    def of(cls, sent: dict[str, Any], folder: Path) -> "Request":
        options = {name: _option(value) for name, value in sent["options"].items()}
        for name in filter(options.get, _COLUMNS):
            columns = [storable_name(str(one)) for one in _options.as_list(options[name])]
            options[name] = columns if isinstance(options[name], list) else columns[0]
        return cls(sent["action"][0], options, sent["data"], folder)

    @property
    def hints(self) -> list[str]:
        """What kind of object the values were in."""
        return self.data["hints"] if self.data else []

    def stored(self, name: str) -> AnnData | None:
        """An earlier result that R sent back."""
        path = self.folder / f"{name}.h5ad"
        return read_stored(path) if path.exists() else None

    def found(self) -> AnnData | Classifier | None:
        """The fit or the classifier that R sent."""
        path = self.folder / "fit.json"
        return read_model(path) if path.exists() else self.stored("fit")

    def study(self) -> AnnData:
        """Of the genes' columns, only the symbols and any mask stay, so that none is in the way."""
        assert self.data is not None
        obs = with_names(frame_from_r(self.data["samples"]), "sample", "The assay")
        var = checked_genes(frame_from_r(self.data["genes"]), "The assay")
        adata = AnnData(
            matrix_from_r(self.data["values"]), obs.set_axis(unique_names(obs.index)), var
        )
        make_columns_storable(adata)
        named = [self.options.get(name) for name in ("gene_symbols", "mask_var")]
        if all(name in adata.var for name in filter(None, named)):  # else an error lists them all
            adata.var = adata.var.loc[
                :, adata.var.columns.isin([*named, find_symbols(adata, False, None), NAME_IN_FILE])
            ]
        return adata

    def arguments(self, known: list[str]) -> dict[str, Any]:
        """The options under Python's names. One that is not ``known`` is refused."""
        in_python = {
            "seed" if name == "rng" else name: name for name in known if name not in _NOT_FOR_R
        }
        for name in self.options:
            if name not in in_python:
                shown = [
                    one
                    for one in in_python
                    if one not in ("groupby", "covariates", "found", "path")
                ]
                raise InputError(f"There is no option {name!r} here. {choices(name, shown)}")
        return {in_python[name]: value for name, value in self.options.items()}


def _option(sent: Any) -> Any:
    """R has neither scalars nor, as people write it, whole numbers."""
    if isinstance(sent, dict):
        return frame_from_r(sent).reset_index(drop=True)
    values = sent.tolist() if isinstance(sent, np.ndarray) else sent
    values = [int(v) if isinstance(v, float) and v.is_integer() else v for v in values]
    return values[0] if len(values) == 1 else values
