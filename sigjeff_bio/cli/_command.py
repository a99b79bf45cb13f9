"""A command that refuses two values for one option, where click would keep the last."""

from contextlib import suppress
from typing import Any

import click


class StrictCommand(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        single = {p.name: p for p in self.params if isinstance(p, click.Option) and not p.multiple}
        first: dict[str, Any] = {}
        # The parser shows only each option's last value, so it is shown ever more of the line.
        for end in range(1, len(args) + 1):
            given: dict[str, Any] = {}
            with suppress(click.UsageError):  # cut before a value; a real fault comes up below
                given = self.make_parser(ctx).parse_args(args[:end])[0]
            for name, value in given.items():
                if name in single and first.setdefault(name, value) != value:
                    raise click.UsageError(
                        f"{single[name].opts[0]} is given twice, as {first[name]!r} and as "
                        f"{value!r}. Give it once."
                    )
        return super().parse_args(ctx, args)
