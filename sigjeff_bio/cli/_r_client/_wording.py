"""Respell the Python that a message names as R."""

import re

_IN_R = {
    "Run sj.pp.normalize_counts first": 'Set normalize = "tmm"',
    "Run sj.pp.impute first": "Set impute = TRUE",
    "sj.pp.normalize_counts, or with --counts": 'setting normalize = "tmm"',
    "--counts or --log, or their functions in sj.pp": 'normalize = "tmm" or "log"',
    "sj.pp.impute, or --impute,": "impute = TRUE",
    "sj.pp.normalize_counts": 'normalize = "tmm"',
    "sj.pp.log_transform": 'normalize = "log"',
    "sj.pp.impute": "impute = TRUE",
    "sj.get.left_out": "The result's $left_out",
    "sj.get.copies": "The result's $copies",
    "sj.tl.sigjeff": "sigjeff()",
    "sj.tl.validate": "sigjeff_validate()",
    "sj.tl.partners": "sigjeff_partners()",
    "sj.tl.markers": "sigjeff_markers()",
    ", or set mask_var=None": "",
    "choose a layer": "choose an assay",
    "check the layer": "check the assay",
    "column of var": "column of the gene data",
    "var has no column": "The genes have no text column",
    "out of covariates": "out of the formula",
    "=True": " = TRUE",
    "=False": " = FALSE",
}
# Quoted text is the user's, so it is matched first, and stays.
_PATTERN = re.compile(
    r"obs\[(?P<column>'[^']*')\]|(?<!\w)'[^']*'|" + "|".join(map(re.escape, _IN_R))
)


def in_r_terms(message: str) -> str:
    return _PATTERN.sub(lambda found: found["column"] or _IN_R.get(found[0], found[0]), message)
