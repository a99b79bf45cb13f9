"""Settings for the tests and for the examples in the docstrings."""

import gc
import importlib.util
import os
import shutil

import matplotlib.pyplot as plt
import pytest

from benchmarks import studies
from sigjeff_bio.datasets import _gbm
from sigjeff_bio.datasets._files import own_copy

plt.switch_backend("agg")


def _missing(marker):
    if marker == "r" and not (shutil.which("Rscript") and importlib.util.find_spec("rpy2")):
        return "needs R and rpy2"
    if marker == "gbm" and not all(map(own_copy, _gbm._REMOTES)):
        return "needs the GBM files in SIGJEFF_DATA_DIR"
    if marker == "studies" and not all(map(own_copy, studies.REMOTES.values())):
        return "needs the real studies in SIGJEFF_DATA_DIR"
    if marker == "browser" and not (shutil.which("chromium") and shutil.which("chromedriver")):
        return "needs chromium and chromedriver"
    return None


def pytest_collection_finish():
    """Spare the garbage collector its walks through all the libraries that are now loaded."""
    gc.freeze()


def pytest_runtest_setup(item):
    for marker in item.iter_markers():
        if reason := _missing(marker.name):
            (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")
