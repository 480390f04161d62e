"""A real Dask cluster on loopback, and tables for searches too small to choose them."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

import sage_cf
from sage_cf.kernel import sieve
from sage_cf.search import jobs, plans

# Python takes a module that is None here for one that is not installed.
LAUNCH = (
    "import runpy, sys; sys.modules.update(dict.fromkeys({hidden!r})); "
    "runpy.run_module('distributed.cli.dask_{role}', run_name='__main__')"
)


@pytest.fixture
def with_tables(monkeypatch):
    if not sieve.is_available():
        pytest.skip("tables need the kernel")

    def tuned(plan, members, count):
        row = len(members.boxes[0]) - 1
        tables = sieve.TablePlan(plans.table_primes(plan)[4::-1], row, 8)
        return plan._replace(tables=tables, vanishing=plans.vanishing_formulas(members, 60))

    monkeypatch.setattr(jobs, "tuned", tuned)


@pytest.fixture
def start_cluster(tmp_path):
    """Yield a function that starts a scheduler and workers, and returns a client and these."""
    distributed = pytest.importorskip("distributed")
    environment = os.environ | {"PYTHONPATH": str(Path(sage_cf.__file__).parents[1])}
    address = str(tmp_path / "scheduler.json")
    shared = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    processes, clients = [], []

    def launch(role, hidden, *options):
        command = [sys.executable, "-c", LAUNCH.format(role=role, hidden=hidden), *shared]
        command += [*options, "--scheduler-file", address]
        processes.append(
            subprocess.Popen(command, cwd=tmp_path, env=environment, stderr=subprocess.DEVNULL)
        )

    def start(workers=2, threads=1, hidden=()):
        launch("scheduler", ("sage", "sage_cf"), "--port", "0")
        for _ in range(workers):
            launch("worker", hidden, "--no-nanny", "--nthreads", str(threads))
        deadline = time.monotonic() + 60
        while not os.path.exists(address):
            assert time.monotonic() < deadline
            time.sleep(0.1)
        clients.append(distributed.Client(scheduler_file=address, set_as_default=False, timeout=3))
        clients[0].wait_for_workers(workers, timeout=60)
        return clients[0], processes

    try:
        yield start
        for client in clients:
            client.close()
    finally:
        for process in processes:
            process.kill()
            process.wait()
