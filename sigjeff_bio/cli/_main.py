"""The command group, and how errors and warnings reach the terminal."""

import re
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

import click

from r_bridge import RError, RUnavailableError, RWarning

from .._messages import InputError, SigJEffWarning
from .._version import __version__
from ._demo import demo
from ._doctor import doctor, r_source
from ._markers import markers
from ._new_cohort import predict, validate
from ._partners import partners
from ._r_call import r_call
from ._run import run
from ._simulate import simulate

_INTERRUPTED = 130
_AS_FLAGS = {
    "set mask_var=None": "use --all-genes",
    "Run sj.pp.normalize_counts first": "Add --counts",
    "Run sj.pp.impute first": "Add --impute",
    "Take the log with zeros='missing'": "Add --log --zeros missing",
    "sj.pp.normalize_counts": "--counts",
    "sj.pp.log_transform": "--log",
    "sj.pp.impute": "--impute",
}


@click.group(
    commands=[run, partners, markers, validate, predict, demo, simulate, doctor, r_source, r_call],
    context_settings={
        "help_option_names": ["-h", "--help"],
        "show_default": True,
        "max_content_width": 100,
    },
)
@click.version_option(__version__, prog_name="sigjeff-bio")
def sigjeff() -> None:
    """Find pairs of genes that separate two classes of samples. Start with `sigjeff demo`."""


def main(arguments: Sequence[str] | None = None) -> None:
    """Run a command. A user's error ends it with one message, and no traceback."""
    with warnings.catch_warnings():
        for category in (SigJEffWarning, RWarning):
            warnings.simplefilter("always", category)
        warnings.showwarning = _show_warning
        try:
            status = sigjeff.main(arguments, "sigjeff", standalone_mode=False)
        except click.exceptions.NoArgsIsHelpError as error:
            click.echo(error.format_message())
            status = 0
        except click.ClickException as error:
            _fail(error.format_message(), error.exit_code)
        except (InputError, RError, RUnavailableError) as error:
            _fail(_with_flags(str(error)), 1)
        except OSError as error:
            _fail(f"{error.filename}: {error.strerror}." if error.filename else str(error), 1)
        except MemoryError:
            _fail("Out of memory. Use --min-sd or --n-pairs, or a larger machine.", 1)
        except click.Abort:
            _fail("Interrupted.", _INTERRUPTED)
    sys.exit(status)


def _fail(message: str, status: int) -> NoReturn:
    click.echo(f"Error: {' '.join(message.splitlines())}", err=True)
    sys.exit(status)


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    click.echo(f"Warning: {_with_flags(' '.join(str(message).splitlines()))}", err=True)


def _with_flags(message: str) -> str:
    """Respell the Python arguments that a message names as flags. Quoted text is the user's."""
    options = (*run.params, *validate.params)
    names = {str(option.name) for option in options if isinstance(option, click.Option)}
    unmistakable = "|".join(name for name in names if "_" in name)
    longest_first = "|".join(sorted(names, key=len, reverse=True))
    pattern = (
        r"(?<!\w)'[^']*'|(?<!\S)"
        rf"(?P<lead>[Ss]et |[Ll]eave out |in (?=annotations)|(?={unmistakable}))"
        rf"(?P<name>{longest_first})(?P<value>=True|=)?(?![a-z/]|\.\w)"
    )

    def as_flag(found: re.Match[str]) -> str:
        if found["name"] is None:
            return found[0]
        flag = "annotation" if found["name"] == "annotations" else found["name"].replace("_", "-")
        return f"{found['lead']}--{flag}{' ' if found['value'] == '=' else ''}"

    for python, flag in _AS_FLAGS.items():
        message = message.replace(python, flag)
    return re.sub(pattern, as_flag, message)
