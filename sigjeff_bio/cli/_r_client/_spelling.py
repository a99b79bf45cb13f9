"""How messages name options and functions in R."""

import json

from ..._messages import Spelling

_OPTIONS = {"rng": "seed", "layer": "assay", "found": "fit", "path": "file"}
_FUNCTIONS = {
    "pp.normalize_counts": 'normalize = "tmm"',
    "pp.log_transform": 'normalize = "log"',
    "pp.impute": "impute = TRUE",
    "pp.pseudobulk": "sigjeff_pseudobulk()",
    "pp.prescreen": "min_sd",
    "get.left_out": "The result's $left_out",
    "get.copies": "The result's $copies",
    "tl.sigjeff": "sigjeff()",
    "tl.validate": "sigjeff_validate()",
    "tl.forecast": "sigjeff_forecast()",
    "tl.partners": "sigjeff_partners()",
    "tl.markers": "sigjeff_markers()",
    "tl.classifier": "sigjeff_classifier()",
    "tl.recalibrate": "sigjeff_recalibrate()",
    "tl.predict": "predict()",
}


class InR(Spelling):
    a_layer, the_layer, var = "an assay", "the assay", "the gene data"
    var_lacks, unprepared = "The genes have no text column", ', with normalize = "none"'

    def tell(self, text: str) -> None:
        """The summary does."""

    def option(self, name: str, value: object = ...) -> str:
        if name == "covariates":
            return "the formula" if value is ... else f"{value!r} as a term of the formula"
        if name == "event":
            return "the event of Surv(time, event)"
        name = _OPTIONS.get(name, name)
        if value is ...:
            return name
        text = json.dumps(value, ensure_ascii=False)  # which quotes as R does
        return f"{name} = {text.upper() if isinstance(value, bool) else text}"

    def function(self, name: str) -> str:
        return _FUNCTIONS.get(name) or super().function(name)

    def run_first(self, step: str) -> str:
        return f"Set {self.function(step)}"

    def sharing(self, in_search: bool) -> str:
        if in_search:
            return "give sigjeff() shared_with = rownames(new)"
        return "give sigjeff_classifier() genes = rownames(new)"

    def pseudobulk(self, unit: str) -> str:
        return f"sigjeff_pseudobulk(object, {self.option('unit', unit)})"

    def or_all_genes(self) -> str:
        return ""

    def sample_column(self, name: object) -> str:
        return repr(name)
