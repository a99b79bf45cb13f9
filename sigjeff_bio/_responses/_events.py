"""Which value of a column means that the event happened."""

import re
from typing import Any

from .._messages import InputError, listing, option
from ._labels import find_label

# Words that tell by themselves, as does the code of cBioPortal's "1:DECEASED".
_HAPPENED = re.compile(r"1:.*|dead|deceased|died|death|event|(relaps|recurr|progress)\w*")
_CENSORED = re.compile(
    r"0:.*|alive|living|censored|non?.?(event|relaps|recurr|progress)\w*|[^:]*free"
)
# Answers to the column's name, as (censored, event). The last is the convention of R's Surv().
_ANSWERS = (("0", "1"), ("false", "true"), ("no", "yes"), ("n", "y"), ("1", "2"))
_ASKS_THE_OPPOSITE = re.compile(r"censor|alive|living|surviv(ed|or)|free$", re.IGNORECASE)


def event_label(labels: list[str], given: Any, name: str, place: str) -> str:
    """One of ``labels``, the values of the column ``name``. All the others mean censored."""
    if given is not None:
        return labels[find_label(given, labels, place)]
    words = {label.strip().casefold(): label for label in labels}
    happened = [
        label
        for word, label in words.items()
        if _HAPPENED.fullmatch(word) and not _CENSORED.fullmatch(word)
    ]
    is_clear = sum(not _CENSORED.fullmatch(word) for word in words) == len(happened)
    answers = [yes for no, yes in _ANSWERS if set(words) <= {no, yes}]
    if answers and not _ASKS_THE_OPPOSITE.search(name):
        happened, is_clear = [words[answers[0]]] if answers[0] in words else [], True
    if not is_clear or len(happened) > 1 or len(words) < len(labels):
        raise InputError(
            f"It is not clear which value of {place} means that the event happened: it has "
            f"{listing(labels)}. Set {option('group')} to that value. The others then count as "
            "censored, so set any that mean unknown to missing."
        )
    if not happened:
        raise InputError(
            f"No sample had the event, as {place} holds only {listing(labels)}. There is nothing "
            f"to predict. If that value does mean the event, set {option('group')} to it."
        )
    return happened[0]
