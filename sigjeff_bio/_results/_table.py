"""How a result table is declared."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from .._responses import Response


@dataclass(frozen=True)
class Column:
    name: str
    meaning: str  # "{higher}", "{difference}" and "{effect}" are the response's words
    dtype: type | str = float
    since: int = 1  # the stored format that brought it; in older results it is NaN
    best: str | None = None  # "smallest" or "largest", if pairs can be sorted by it
    always: bool = True  # False if it is there only for the responses that have it


@dataclass(frozen=True)
class Table:
    columns: tuple[Column, ...]
    printed: str  # the columns that a summary prints, in order
    reported: str = ""  # those that the report's table shows
    withheld: str = ""  # those that are stored, but not given out

    def arranged(self, stored: pd.DataFrame) -> pd.DataFrame:
        """The declared columns, NaN where not computed. An undeclared one comes last."""
        declared = [one for one in self.columns if one.always or one.name in stored]
        names = [one.name for one in declared]
        others = stored.columns.difference([*names, *self.withheld.split()], sort=False)
        table = stored.reindex(columns=[*names, *others])
        return table.astype(
            {one.name: one.dtype for one in declared if one.dtype in (object, "Int64")}
        )

    def meanings(self, response: Response) -> dict[str, str]:
        words = {
            "higher": response.direction(1),
            "difference": response.difference,
            "effect": response.effect.words,
        }
        return {one.name: one.meaning.format(**words) for one in self.columns}

    def __getitem__(self, name: str) -> Column:
        return next(one for one in self.columns if one.name == name)


def of_each_gene(name: str, meaning: str, **facts: Any) -> list[Column]:
    """``name`` and ``meaning`` have a "#" where the gene's number goes."""
    return [Column(name.replace("#", k), meaning.replace("#", k), **facts) for k in "12"]
