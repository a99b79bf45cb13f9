"""The paper's simulation study, as ``sigjeff simulate`` runs it."""

from ._run import Settings
from ._study import SUMMARY, run_study

__all__ = ["SUMMARY", "Settings", "run_study"]
