"""A command with sections in its help, which refuses two values for one option."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import click

Decorator = Callable[[Any], Any]


def section(title: str, *parameters: Decorator) -> Decorator:
    """Click's own decorators, with their options listed under ``title``."""

    def decorate(command: Any) -> Any:
        for parameter in reversed(parameters):
            n_before, command = len(getattr(command, "__click_params__", ())), parameter(command)
            for added in command.__click_params__[n_before:]:
                added.section = title
        return command

    return decorate


class StrictCommand(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Sections come in the order of their first options."""
        sections: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (record := parameter.get_help_record(ctx)):
                usual = "Options" if not sections or "Options" in sections else "Help"
                sections.setdefault(getattr(parameter, "section", usual), []).append(record)
        for title, records in sections.items():
            with formatter.section(title):
                formatter.write_dl(records)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Click would keep the last of two values without a word."""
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
