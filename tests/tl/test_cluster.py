"""A real multi-process Dask cluster on loopback."""

import os
import signal
import subprocess
import sys

import pandas as pd
import pytest
from distributed import Client, LocalCluster, SchedulerPlugin

import sigjeff_bio as sj
from sigjeff_bio.core.search import _index
from tests.helpers import PRIVATE_CLUSTER, make_adata, make_data, run

X, Y = make_data("factor", 30, 900)


@pytest.fixture(scope="module")
def client():
    options = {"silence_logs": 50, **PRIVATE_CLUSTER}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster) as c,
    ):
        yield c


class KillAWorker(SchedulerPlugin):
    def __init__(self, pid, after):
        self.pid, self.left = pid, after

    def transition(self, key, start, finish, *args, **kwargs):
        self.left -= finish == "memory"
        if finish == "memory" and self.left == 0:
            os.kill(self.pid, signal.SIGKILL)


@pytest.mark.parametrize("keep_rows", [False, True])
@pytest.mark.parametrize("options", [{}, {"window": 20}, {"n_pairs": 5}])
def test_the_cluster_gives_the_local_result(client, options, keep_rows, monkeypatch):
    monkeypatch.setattr(_index, "MOST_ROW_BYTES", 2**30 * keep_rows)
    assert run(X, Y, n_perms=200, client=client, **options).equals(
        run(X, Y, n_perms=200, **options)
    )
    held = client.run(lambda dask_worker: [n for n in dask_worker.plugins if "sigjeff" in n])
    assert not any(held.values())


def test_the_cluster_gives_the_local_forecast(client):
    sj.tl.sigjeff(adata := make_adata(X, Y), "label", n_perms=20, pvalue="robust")
    done_before = client.cluster.scheduler.n_tasks
    here, there = (sj.tl.forecast(adata, 3, client=one, copy=True) for one in (None, client))
    assert sj.get.forecast(there).equals(sj.get.forecast(here))
    assert client.cluster.scheduler.n_tasks > done_before


def test_the_command_line_takes_a_scheduler(client, tmp_path):
    make_adata(X, Y).write_h5ad(tmp_path / "a.h5ad")
    done_before = client.cluster.scheduler.n_tasks
    flags = (
        f"run a.h5ad --groupby label --out out --no-report --scheduler {client.scheduler.address}"
    )
    subprocess.run([sys.executable, "-m", "sigjeff_bio", *flags.split()], cwd=tmp_path, check=True)
    pd.testing.assert_frame_equal(
        pd.read_csv(tmp_path / "out/pairs.csv"), run(X, Y), check_dtype=False
    )
    assert client.cluster.scheduler.n_tasks > done_before


@pytest.mark.parametrize("after", [2, 14])
def test_a_worker_killed_part_way_changes_nothing(client, after):
    client.wait_for_workers(2, timeout=60)
    victim = min(client.run(os.getpid).values())
    client.cluster.scheduler.add_plugin(killer := KillAWorker(victim, after), name=f"kill-{after}")
    found = run(X, Y, client=client)
    assert killer.left < 0
    assert found.equals(run(X, Y))
    assert victim not in client.run(os.getpid, on_error="ignore").values()
