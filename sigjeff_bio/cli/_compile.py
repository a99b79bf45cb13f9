import click

from ._command import StrictCommand


@click.command("compile", cls=StrictCommand)
def compile_search() -> None:
    """Compile the search now, so that the first analysis need not. Run it after installing."""
    from .._pipeline import compile_kernels

    compile_kernels()
    click.echo("The search is compiled.")
