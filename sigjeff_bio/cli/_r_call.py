import os
import sys
from pathlib import Path

import click

from .._version import __version__

# r_bridge/sigjeff/R/process.R looks for these two.
_OTHER_VERSION, _ANSWERED = 3, "answered"


@click.command("r-call", hidden=True)
@click.argument("version")
def r_call(version: str) -> int:
    """Serve the R package of this VERSION. Each line of input names a folder with a request."""
    if version != __version__:
        click.echo(__version__, err=True)
        return _OTHER_VERSION
    from ._r_client import answer

    for line in sys.stdin.buffer:
        answer(Path(os.fsdecode(line.rstrip(b"\r\n"))))
        click.echo(_ANSWERED)
    return 0
