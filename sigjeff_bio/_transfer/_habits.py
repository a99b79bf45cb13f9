"""Point out where a new cohort is not treated as the discovery was, although it could be."""

from typing import Any

from anndata import AnnData

from .._input import Question, matrix_name, recorded_columns
from .._messages import listing, option, warn


def warn_of_other_matrix(
    adata: AnnData, layer: str | None, use_raw: bool, found: dict[str, Any]
) -> None:
    has_it = (found["use_raw"] and adata.raw is not None) or (
        "layer" in found and found["layer"] in adata.layers
    )
    if has_it and layer is None and not use_raw:
        setting = option("use_raw", True) if found["use_raw"] else option("layer", found["layer"])
        warn(
            f"The pairs were found in {matrix_name(found.get('layer'), found['use_raw'])}, which "
            f"the new data have too, and this run is on X. Set {setting}, unless X holds such "
            "values."
        )


def warn_if_unadjusted(adata: AnnData, question: Question, found: dict[str, Any]) -> None:
    if question.block is not None or question.covariates is not None:
        return
    others = set(adata.obs) - {question.unit}
    for kind in ("block", "covariates"):
        if shared := [name for name in recorded_columns(found, kind) if name in others]:
            warn(
                f"The discovery was adjusted for {listing(shared)}, which the new data have too, "
                f"and this run is not. Set {option(kind)} likewise, or to [] if they play no part "
                "here."
            )
