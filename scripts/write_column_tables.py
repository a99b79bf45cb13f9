"""Write the manual's tables of columns from their declarations, each between two comments."""

import re
from pathlib import Path

from sigjeff_bio._responses import response_of
from sigjeff_bio._results import (
    MARKERS,
    OVERVIEW,
    PAIRS,
    PARTNERS,
    PERFORMANCE,
    POWER,
    forecast_table,
    validation_table,
)

DOCS = Path(__file__).parent.parent / "docs"
CLASSES = response_of({"groupby": "", "group": "the group", "reference": "the reference"})
TABLES = {
    "pairs": PAIRS,
    "partners": PARTNERS,
    "markers": MARKERS,
    "forecast": forecast_table(CLASSES),
    "power": POWER,
    "overview": OVERVIEW,
    "performance": PERFORMANCE,
    "validation": validation_table(CLASSES),
}
PLACE = re.compile(r"(<!-- columns of (\w+) -->\n).*?(<!-- end of columns -->)", re.DOTALL)


def markdown(table):
    """Two genes' like columns share a row. What the pair table has is not said again."""
    meanings, rows = table.meanings(CLASSES), {}
    for column in table.columns:
        name, first = column.name, column.name.replace("_2", "_1")
        if table is not PAIRS and column in PAIRS.columns:
            continue
        if first in rows and meanings[name].replace("ene 2", "ene 1") == meanings[first]:
            rows[first] = (
                f"`{first}`, `{name}`",
                re.sub("([Gg])ene 1", r"\1ene 1 or 2", meanings[first]),
            )
        else:
            rows[name] = f"`{name}`", meanings[name]
    return "| column | meaning |\n|---|---|\n" + "".join(
        f"| {a} | {b} |\n" for a, b in rows.values()
    )


def pages():
    """The text that each page with such a table should have."""
    texts = {page: page.read_text(encoding="utf-8") for page in DOCS.glob("*.md")}
    return {
        page: PLACE.sub(lambda found: f"{found[1]}\n{markdown(TABLES[found[2]])}\n{found[3]}", text)
        for page, text in texts.items()
        if PLACE.search(text)
    }


if __name__ == "__main__":
    for page, text in pages().items():
        page.write_text(text, encoding="utf-8")
