"""Nobody reaches past what a package lists for others, and each decision has one home."""

import ast
import importlib
import importlib.util
import re

from tests.helpers import ROOT

SOURCE = ROOT / "sigjeff_bio"
PACKAGES = [
    ".".join(path.parent.relative_to(ROOT).parts) for path in SOURCE.glob("*/**/__init__.py")
]


def modules():
    """Each file's package, name and syntax tree."""
    for path in SOURCE.rglob("*.py"):
        parts = path.relative_to(ROOT).parts
        yield ".".join(parts[:-1]), "/".join(parts[1:]), ast.parse(path.read_text(encoding="utf-8"))


def imports():
    """The importing package, a module, and the names that it takes from that in either way."""
    for package, _, tree in modules():
        whole = {}
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom):
                module = importlib.util.resolve_name(
                    "." * node.level + (node.module or ""), package
                )
                whole |= {
                    alias.asname or alias.name: f"{module}.{alias.name}" for alias in node.names
                }
                yield package, module, {alias.name for alias in node.names}
        for node in ast.walk(tree):
            if isinstance(node, ast.Attribute):
                module = whole.get(getattr(node.value, "id", None))
                if module in PACKAGES:
                    yield package, module, {node.attr}


def within(name, package):
    return f"{name}.".startswith(f"{package}.")


def test_nobody_reaches_into_a_package():
    assert {"sigjeff_bio.io", "sigjeff_bio.report", "sigjeff_bio.core.search"} <= set(PACKAGES)
    for importer, module, names in imports():
        for package in PACKAGES:
            if within(module, package) and not within(importer, package):
                assert module == package, importer
                assert names <= set(importlib.import_module(package).__all__), importer


def test_no_private_module_lies_loose():
    assert {path.name for path in SOURCE.glob("_[a-z]*.py")} == {"_collector.py", "_version.py"}


def test_the_core_uses_nothing_else_of_the_package():
    for importer, module, _ in imports():
        if within(importer, "sigjeff_bio.core") and module.startswith(("sigjeff_bio", "r_bridge")):
            assert within(module, "sigjeff_bio.core"), importer


def test_the_front_ends_leave_the_order_of_steps_to_the_pipeline():
    for importer, module, _ in imports():
        if within(importer, "sigjeff_bio.cli"):
            assert module not in ("sigjeff_bio.tl", "sigjeff_bio.pp"), importer


def conditions():
    for _, name, tree in modules():
        for node in ast.walk(tree):
            if isinstance(node, ast.If | ast.IfExp | ast.While):
                yield name, ast.unparse(node.test)


def test_only_the_responses_ask_for_classes_or_a_trait():
    asking = {
        name
        for name, test in conditions()
        if re.search(r"params\W+(get\W+)?numeric|isinstance.*Trait", test)
    }
    assert asking <= {"_responses/_choice.py"}


def test_no_code_tests_the_text_of_a_message():
    for name, test in conditions():
        assert not re.search(r"str\((error|warning)|\.message\b|Take care", test), name
