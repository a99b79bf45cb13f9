import pytest

from sigjeff_bio.core.genes import _genes, _vectors
from sigjeff_bio.core.search import _clusters, _index, _tiles


@pytest.fixture(params=["small", "many genes", "many samples", "many of both"])
def storage(request, monkeypatch):
    """Send small data down the paths that large data takes."""
    monkeypatch.setattr(_tiles, "PANEL", 64)
    monkeypatch.setattr(_tiles, "_TILE_WIDTH", 128)
    if request.param in ("many genes", "many of both"):
        monkeypatch.setattr(_index, "MOST_ROW_BYTES", 0)
        monkeypatch.setattr(_clusters, "MOST_CLUSTERS", 2)
    if request.param in ("many samples", "many of both"):
        monkeypatch.setattr(_genes, "holds_vectors", lambda *_: False)
        monkeypatch.setattr(_genes, "SPILL_BYTES", 5000)
        monkeypatch.setattr(_genes, "_PANEL", 16)
        monkeypatch.setattr(_vectors, "LOAD_BYTES", 3000)
        monkeypatch.setattr(_vectors, "_TASK_VALUES", 200)
