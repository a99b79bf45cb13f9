"""What an analysis counts."""

import re
from collections.abc import Mapping
from typing import Any

DONOR = re.compile(r"donor|patient|subject|individual|participant|animal", re.IGNORECASE)


def sample_noun(params: Mapping[str, Any]) -> str:
    """A sample; or with a unit the word in its column's name, such as "patient" of patient_id."""
    if (unit := params.get("unit")) is None:
        return "sample"
    return found[0].lower() if (found := DONOR.search(unit)) else "unit"
