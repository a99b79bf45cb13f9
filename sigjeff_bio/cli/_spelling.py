"""How messages name options and functions on the command line."""

from .._messages import Spelling

_FLAGS = {"annotations": "annotation", "rng": "seed", "groups": "group", "genes": "shared_with"}
_FUNCTIONS = {
    "pp.normalize_counts": "--counts",
    "pp.log_transform": "--log",
    "pp.impute": "--impute",
    "pp.pseudobulk": "`sigjeff pseudobulk`",
    "pp.prescreen": "--min-sd",
    "tl.sigjeff": "`sigjeff run`",
    "tl.forecast": "a run without --no-forecast",
    "tl.partners": "`sigjeff partners`",
    "tl.markers": "`sigjeff markers`",
    "tl.validate": "`sigjeff validate`",
    "tl.classifier": "`sigjeff classifier`",
    "tl.recalibrate": "`sigjeff recalibrate`",
    "tl.predict": "`sigjeff predict`",
}


class Flags(Spelling):
    def tell(self, text: str) -> None:
        """The summary does."""

    def option(self, name: str, value: object = ...) -> str:
        flag = "--" + _FLAGS.get(name, name).replace("_", "-")
        values = (
            [] if value is ... or value is True else value if isinstance(value, list) else [value]
        )
        return " ".join([flag, *map(repr, values)])

    def function(self, name: str) -> str:
        return _FUNCTIONS.get(name) or super().function(name)

    def run_first(self, step: str) -> str:
        return f"Add {self.function(step)}"

    def log_without_zeros(self) -> str:
        return "Add --log --zeros missing"

    def sharing(self, in_search: bool) -> str:
        command = "run" if in_search else "classifier"
        return f"give `sigjeff {command}` the new cohort's file as --shared-with"

    def pseudobulk(self, unit: str) -> str:
        return f"`sigjeff pseudobulk {self.option('unit', unit)}`"

    def or_all_genes(self) -> str:
        return ", or use --all-genes"
