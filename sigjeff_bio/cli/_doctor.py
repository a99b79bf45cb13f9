import platform
from importlib import metadata

import click

from r_bridge import RUnavailableError, _installation

from .._version import __version__

_EXTRAS = {
    "scikit-learn": ("the feature selector", "scikit-learn"),
    "distributed": ("client= and --scheduler", '"dask[array,distributed]"'),
}


@click.command()
@click.option("--strict", is_flag=True, help="Exit with status 1 if anything is missing.")
def doctor(strict: bool) -> int:
    """Report what is installed, and how to get the rest."""
    click.echo(f"sigjeff-bio {__version__} on Python {platform.python_version()}.")
    click.echo(
        "The search itself needs nothing below; R is for SAM, the SVM, the LASSO and .rds files.\n"
    )
    findings = [*_r_findings(), *_python_findings()]
    for found, text in findings:
        click.echo(f"{'ok' if found else 'missing':8}{text}")
    return int(strict and not all(found for found, _ in findings))


def _r_findings() -> list[tuple[bool, str]]:
    from r_bridge._session import package_version

    packages, version = (
        (*_installation.CRAN, *_installation.BIOCONDUCTOR),
        _installation.r_version(),
    )
    if version is None:
        return [
            (False, f"R. {_installation.GET_R}"),
            (False, f"R's packages. {_installation.get_packages(packages)}"),
            (False, "rpy2. Run this check again once R is there, as its version must fit R's."),
        ]
    findings = [(True, f"R {'.'.join(map(str, version))}")]
    try:
        versions = {package: package_version(package) for package in packages}
    except RUnavailableError as error:
        return [*findings, (False, f"{error} Then run this check again for R's packages.")]
    findings.append((True, f"rpy2 {_installation.rpy2_version()}"))
    for package, found in versions.items():
        remedy = f"{package}. {_installation.get_packages([package])}"
        findings.append((True, f"{package} {found}") if found else (False, remedy))
    return findings


def _python_findings() -> list[tuple[bool, str]]:
    findings = []
    for name, (use, requirement) in _EXTRAS.items():
        try:
            findings.append((True, f"{name} {metadata.version(name)}"))
        except metadata.PackageNotFoundError:
            findings.append((False, f"{name}, for {use}. Run `pip install {requirement}`."))
    return findings


@click.command("r-source")
def r_source() -> None:
    """Print the path of the file that gives R users sigjeff_pairs()."""
    click.echo(_installation.R_FOLDER / "sigjeff.R")
