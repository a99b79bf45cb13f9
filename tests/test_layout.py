"""Each internal package lists what others may use, and nobody reaches past that."""

import ast
import importlib
import importlib.util

from tests.helpers import ROOT

STEPS = ("runtime", "genes", "search", "permutations", "pairs")
INTERNAL = [
    f"sigjeff_bio.{name}"
    for name in (
        "_input",
        "_evaluation",
        "_study",
        "_transfer",
        "core",
        *(f"core.{step}" for step in STEPS),
    )
]


def imports():
    """The importing package, the module imported from, and the names."""
    for path in (ROOT / "sigjeff_bio").rglob("*.py"):
        package = ".".join(path.relative_to(ROOT).parts[:-1])
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                module = importlib.util.resolve_name(
                    "." * node.level + (node.module or ""), package
                )
                yield package, module, {alias.name for alias in node.names}


def within(name, package):
    return f"{name}.".startswith(f"{package}.")


def test_nobody_reaches_into_an_internal_package():
    for importer, module, names in imports():
        for package in INTERNAL:
            if within(module, package) and not within(importer, package):
                assert module == package, importer
                assert names <= set(importlib.import_module(package).__all__), importer


def test_the_core_uses_nothing_else_of_the_package():
    for importer, module, _ in imports():
        if within(importer, "sigjeff_bio.core") and module.startswith(("sigjeff_bio", "r_bridge")):
            assert within(module, "sigjeff_bio.core"), importer
