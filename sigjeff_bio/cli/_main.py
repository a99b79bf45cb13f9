"""The command group, and how errors and warnings reach the terminal."""

import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

import click

from r_bridge import RError, RUnavailableError, RWarning

from .._collector import skip_collections_at_exit
from .._messages import InputError, OptionError, SigJEffWarning, spelled_as
from .._version import __version__
from ._cells import atlas, pseudobulk
from ._compile import compile_search
from ._demo import demo
from ._doctor import doctor, r_source
from ._markers import markers
from ._new_cohort import classifier, predict, recalibrate, validate
from ._partners import partners
from ._r_call import r_call
from ._run import run
from ._simulate import simulate
from ._spelling import Flags

_INTERRUPTED = 130


@click.group(
    commands=[
        run,
        partners,
        markers,
        pseudobulk,
        atlas,
        validate,
        classifier,
        recalibrate,
        predict,
        demo,
        simulate,
        compile_search,
        doctor,
        r_source,
        r_call,
    ],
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
    skip_collections_at_exit()
    with warnings.catch_warnings(), spelled_as(Flags()):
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
            _fail(str(error), 2 if isinstance(error, OptionError) else 1)  # as click's usage errors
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
    click.echo(f"Warning: {' '.join(str(message).splitlines())}", err=True)
