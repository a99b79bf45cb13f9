"""Option types that several commands share."""

import click


def names(text: str) -> list[str]:
    """A comma-separated list."""
    return [part.strip() for part in text.split(",")]


def numbers(text: str) -> list[int]:
    """A comma-separated list of whole numbers."""
    if not all(part.isdecimal() for part in names(text)):
        raise click.BadParameter(f"{text!r} is not a list of whole numbers, such as 2,10,50.")
    return [int(part) for part in names(text)]
