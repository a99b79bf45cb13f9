import warnings
from pathlib import Path
from typing import Any

import click

from r_bridge import RError, RUnavailableError, RWarning

from ..._messages import InputError, SigJEffWarning, each_warning_once
from ._actions import ACTIONS
from ._request import Request
from ._wire import read_value, write_value
from ._wording import in_r_terms


def answer(folder: Path) -> None:
    """The reply has the ``warnings``, and a ``value`` or an ``error``."""
    with (folder / "request").open("rb") as file:
        request = Request.of(read_value(file), folder)
    reply: dict[str, Any] = {}
    with warnings.catch_warnings(record=True) as caught, each_warning_once():
        for category in (SigJEffWarning, RWarning):
            warnings.simplefilter("always", category)
        try:
            reply["value"] = ACTIONS[request.action](request)
        except click.ClickException as error:
            reply["error"] = error.format_message()
        except (InputError, RError, RUnavailableError, OSError) as error:
            reply["error"] = in_r_terms(str(error))
        except MemoryError:
            reply["error"] = "Out of memory. Set min_sd or n_pairs, or use a larger machine."
    reply["warnings"] = [in_r_terms(str(warning.message)) for warning in caught]
    with (folder / "reply").open("wb") as file:
        write_value(reply, file)
