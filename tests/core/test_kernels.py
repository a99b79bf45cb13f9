"""What the kernels assume of Numba, and the vector instructions against plain NumPy."""

import os
import shutil
import subprocess
import sys

import numba
import numpy as np
import pytest

from sigjeff_bio.core.genes import _correlations
from sigjeff_bio.core.runtime import aligned_zeros, kernel
from sigjeff_bio.core.search import _bounds, _lanes
from tests.helpers import ROOT


def test_a_changed_callee_is_not_served_from_the_cache(tmp_path):
    package = tmp_path / "upgraded"
    shutil.copytree(
        ROOT / "sigjeff_bio/core", package, ignore=shutil.ignore_patterns("__pycache__")
    )
    code = (
        "import numpy as np; from upgraded.genes import _correlations as c;"
        "from upgraded.genes._copies import _join, find_copies;"
        "copies = find_copies(c.correlations_from(np.ones((2, 2)), True), np.zeros(2));"
        "print(len(copies.leaders), sum(_join.stats.cache_hits.values()))"
    )

    def sets_and_cache_hits():
        environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        command = [sys.executable, "-B", "-c", code]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    assert sets_and_cache_hits() == ["1", "0"]
    assert sets_and_cache_hits() == ["1", "1"]
    callee = package / "genes/_correlations.py"
    callee.write_text(callee.read_text().replace("return values[a, b]", "return 0.5"))
    assert sets_and_cache_hits() == ["2", "0"]


def test_kernels_go_without_reference_counting():
    def allocate():
        return np.zeros(1)[0]

    assert numba.njit(allocate)() == 0
    with pytest.raises(numba.TypingError, match="zeros"):
        kernel(allocate)()


def test_arrays_start_at_a_cache_line_and_fail_as_numpys_do():
    for shape in ((3, 5), (2**20, 5)):  # from NumPy's memory, and mapped
        zeros = aligned_zeros(shape, np.int16)
        zeros[1] += 2
        assert (zeros.ctypes.data % 64, zeros.sum(), zeros.shape) == (0, 10, shape)
    assert aligned_zeros((0, 5), np.int16).shape == (0, 5)
    with pytest.raises(MemoryError):
        aligned_zeros((2**30, 2**30), np.int8)


def bits(flags):
    return sum(1 << int(place) for place in np.flatnonzero(flags))


@pytest.mark.parametrize("dtype", [np.int8, np.float32])
def test_lanes_pass_as_their_formula_says(dtype):
    rng = np.random.default_rng(0)
    c, r = rng.integers(-20, 20, 100).astype(dtype), rng.integers(-9, 9, 100).astype(np.float32)
    r[::7] = np.nan
    passing = numba.njit(lambda c, r: _lanes.passing(c, r, 30, 0.5, 0.25, 60.0))
    assert passing(c, r) == bits(((r - c * 0.5) ** 2 + 0.25 * (c * 1.0) ** 2 >= 60)[30:94]) > 0


def test_a_cluster_passes_if_any_corner_of_its_ranges_does():
    rng = np.random.default_rng(0)
    c = np.sort(rng.integers(-20, 20, (2, 2000)), axis=0).astype(np.int8)
    r = np.sort(rng.integers(-20, 20, (2, 2000)), axis=0).astype(np.float32)
    r[:, ::7] = np.nan
    corners = (r[:, None] - c * 0.25) ** 2 + 0.75 * (c * 1.0) ** 2 >= 300
    assert (corners & (corners.sum(axis=(0, 1)) == 1)).any(axis=2).all()  # each one decides some

    @numba.njit
    def passing(c, r, start):
        return _lanes.passing_at_corners(c[0], c[1], r[0], r[1], start, 0.25, 0.75, 300.0)

    for start in range(0, 1900, 50):
        assert passing(c, r, start) == bits(corners.any(axis=(0, 1))[start : start + 64])


def test_the_other_lanes_equal_their_formulas():
    rng = np.random.default_rng(0)
    small, r = rng.integers(-127, 128, 100).astype(np.int8), rng.standard_normal(200).astype("f4")
    r[::7] = r[100:] = np.nan
    extent = numba.njit(lambda row, start: _lanes.extent(row, start))
    assert extent(small, 30) == (small[30:94].min(), small[30:94].max())
    assert extent(r, 50) == (np.nanmin(r[50:114]), np.nanmax(r[50:114]))
    assert np.isnan(extent(r, 100)).all()
    outside = numba.njit(lambda r: _lanes.outside(r, 3, -1.0, 0.5))
    assert outside(r) == bits(((r <= -1) | (r >= 0.5))[3:67]) > 0
    u, v = rng.integers(-3000, 3000, (2, 96)).astype(np.int16)
    assert numba.njit(lambda u, v: _lanes.short_dot(u, v))(u, v) == u.astype(int) @ v


def test_no_bound_loses_a_partner_that_just_reaches_the_gain():
    @numba.njit
    def verdicts(c, bytes_, r, r_i, r2):
        screen, error, unit = _bounds.start_screening(r_i, r2), np.float32(0.5 / 127), 1 / 127
        limit = _bounds.float_test_limit(screen, error)
        found = _lanes.passing(bytes_, r, 0, screen.r_i * unit, screen.min_gain * unit**2, limit)
        hopeful = [_bounds.may_reach(screen, abs(r[k]), abs(c[k])) for k in range(64)]
        return found, _bounds.hopeless_r(screen, c.min(), c.max()), np.array(hopeful)

    too_weak = numba.njit(lambda r, c, r2: _bounds.is_too_weak(r, c, r2))
    rng, n_ruled_out = np.random.default_rng(0), np.zeros(4)
    for r_i, gain, middle in rng.uniform([-0.7, 0, -1], [0.7, 0.09, 1], (3000, 3)):
        c = np.clip(middle + rng.uniform(-0.05, 0.05, 64), -1, 1).astype("f4").astype(float)
        way = rng.choice([-1, 1, 0.5], 64)
        r, r2 = c * r_i + way * np.sqrt(gain * (1 - c * c)), r_i**2 + gain
        r32, bytes_, reaches = r.astype("f4"), np.rint(c * 127).astype("i1"), way != 0.5
        found, (under, over), hopeful = verdicts(c.astype("f4"), bytes_, r32, r_i, r2)
        stronger = np.maximum(np.abs(r32), np.float32(abs(r_i)))
        weak = [too_weak(*one, r2) for one in zip(stronger, np.abs(c).astype("f4"), strict=True)]
        ruled_out = ~found % 2**64, bits((under < r32) & (r32 < over)), bits(weak), bits(~hopeful)
        assert not any(lost & bits(reaches) for lost in ruled_out)
        n_ruled_out += [lost.bit_count() for lost in ruled_out]
    assert n_ruled_out.min() > 3000


def test_the_short_cuts_for_rare_genes_give_the_plain_correlations():
    rng = np.random.default_rng(0)
    x = rng.random((150, 120)) * (
        np.argsort(rng.random((150, 120)), axis=0) < np.arange(120) % 12 + 1
    )
    vectors = (x - x.mean(axis=0)).T / (x.std(axis=0) * 150**0.5)[:, None]
    correlations = _correlations.correlations_from(np.ascontiguousarray(vectors), is_square=False)
    assert (correlations.spikes.counts <= 8).sum() == 80
    first, second = np.indices((120, 120)).reshape(2, -1)
    c = _correlations.pair_correlations(correlations, first, second).reshape(120, 120)
    np.testing.assert_allclose(c, np.corrcoef(x.T), atol=1e-14)
    np.testing.assert_array_equal(c, c.T)
