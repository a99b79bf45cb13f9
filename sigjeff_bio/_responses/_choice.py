"""The one place that asks which kind of outcome it is."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from .._messages import InputError, option
from ._classes import Classes, Groups
from ._response import Response
from ._survival import Survival
from ._trait import Trait


def response_of(given: Mapping[str, Any]) -> Response:
    """The response that a tool's arguments name, or the parameters of a stored result."""
    groupby, group, reference = given["groupby"], given.get("group"), given.get("reference")
    if given.get("tool") == "markers":
        return Groups(groupby)
    if given.get("event") is not None:
        if reference is not None:
            raise InputError(f"A survival time has no classes. Leave out {option('reference')}.")
        return Survival(groupby, given["event"], group)
    if not given.get("numeric"):
        return Classes(groupby, group, reference)
    if group is not None or reference is not None:
        raise InputError(
            f"A numeric trait has no classes. Leave out {option('group')} and "
            f"{option('reference')}."
        )
    return Trait(groupby)


def response_like(
    found: Mapping[str, Any], given: Mapping[str, Any], obs: pd.DataFrame
) -> Response:
    """The response that ``given`` names in a new cohort, for a discovery with these parameters."""
    if given.get("numeric") is None:
        given = {**given, "numeric": found["numeric"]}
    if given.get("event") is None:
        given = {**given, "event": found.get("event")}
    return response_of(given).as_in(response_of(found), obs)
