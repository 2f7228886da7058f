"""`--workers` and `--scheduler`, the latter on clusters that the tests start on loopback."""

import logging
import shutil
import socket
import sys
import threading
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import qdesk as package
from qdesk.core import InputError
from qdesk.io.segy import _rewrite
from qdesk.project.settings.compensation import CompensationSettings, Layer
from qdesk.workflows import streaming_dask
from qdesk.workflows.compensation import CompensationRequest, Compensator
from qdesk.workflows.levels import Surface
from qdesk.workflows.streaming import Workers, stream
from tests.support import streams, surveys
from tests.support.projects import survey_of
from tests.support.streams import names_in

COMMANDS = [
    "compensate in.sgy {} --q 60",
    "compensate in.sgy {} --q-model layers.csv",
    "compensate in.sgy {} --q-model q.sgy",
    "attribute in.sgy {} --name single-frequency",
    "attribute in.sgy {} --name minimum-phase-q",
]


@pytest.fixture(scope="module")
def q_volume(tmp_path_factory):
    inlines, crosslines = np.divmod(np.arange(359), 60)
    q = np.tile(60.0 + crosslines[:, None], surveys.SAMPLES)
    headers = {189: 100 + 2 * inlines, 193: 500 + crosslines}
    return surveys.write(tmp_path_factory.mktemp("q") / "q.sgy", q, headers=headers)


@pytest.fixture(autouse=True)
def source(cube_file, q_volume, tmp_path, monkeypatch):
    monkeypatch.setattr(_rewrite, "_CHUNK_SAMPLES", streams.SMALL_CHUNK)
    picks = [f"{100 + 2 * i},{500 + x},{500 + 9 * i + x}" for i in range(6) for x in range(59)]
    (tmp_path / "top.csv").write_text("\n".join(["inline,crossline,time_ms", *picks]))
    (tmp_path / "layers.csv").write_text("top,q\n0,120\ntop.csv,50\n")
    shutil.copy(q_volume, tmp_path / "q.sgy")
    return Path(shutil.copy(cube_file, tmp_path / "in.sgy"))


@pytest.fixture
def untouched(tmp_path):
    return lambda: names_in(tmp_path) == ["in.sgy", "layers.csv", "q.sgy", "top.csv"]


def start_cluster(workers):
    return pytest.importorskip("distributed").LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        silence_logs=logging.CRITICAL,
    )


@pytest.fixture(scope="module")
def client():
    with start_cluster(2) as cluster, cluster.get_client() as client:
        yield client


@pytest.fixture
def address(client):
    client.wait_for_workers(2, timeout=60)
    client.run(streams.use_small_chunks)
    return client.scheduler.address


def run(source, address, process=streams.unchanged, progress=lambda _: None):
    target = source.with_name("out.sgy")
    stream(survey_of(source), target, process, (), progress, Workers(scheduler=address))
    return target


@pytest.mark.parametrize("command", COMMANDS)
def test_the_bytes_do_not_depend_on_the_number_of_threads(qdesk, command):
    for count in (1, 3):
        assert qdesk(command.format(f"{count}.sgy"), f"--workers {count}").status == 0
    assert Path("1.sgy").read_bytes() == Path("3.sgy").read_bytes()


@pytest.mark.parametrize("command", COMMANDS)
def test_a_cluster_writes_the_bytes_of_a_local_run(qdesk, address, command):
    here = qdesk(command.format("here.sgy"), "--json").json
    there = qdesk(command.format("there.sgy"), f"--json --scheduler {address}").json
    assert there == here | {"output": "there.sgy"}
    assert Path("there.sgy").read_bytes() == Path("here.sgy").read_bytes()


def test_workers_are_sent_the_measured_gain_and_do_not_measure_it(qdesk, client, address):
    def measurements():
        from qdesk.workflows.compensation import _clarity

        return _clarity.cache_info().misses

    assert qdesk(COMMANDS[0].format("out.sgy"), f"--scheduler {address}").status == 0
    assert set(client.run(measurements).values()) == {0}


def test_cancelling_a_cluster_leaves_no_file(source, address, untouched):
    def cancel(done):
        if done:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run(source, address, progress=cancel)
    assert untouched()


@pytest.mark.parametrize(
    ("hide", "cause"),
    [
        (lambda folder: (folder / "in.sgy").unlink(), r"cannot read .*in\.sgy"),
        (lambda folder: (folder / "top.csv").replace(folder / "in.sgy"), "sees another file"),
        (lambda folder: next(folder.glob(".qdesk-*")).unlink(), "cannot write in"),
    ],
)
def test_a_worker_that_does_not_share_the_files_is_named(
    source, address, tmp_path, monkeypatch, hide, cause
):
    hiding = iter([hide])  # once the client has them open
    # On another machine, the client would not see what happens to the worker's files.
    monkeypatch.setattr("qdesk.io.segy._storage._stamp", lambda _: None)

    with pytest.raises(InputError, match=rf"worker tcp://127\.0\.0\.1:\d+ {cause}.*shared storage"):
        run(source, address, progress=lambda _: next(hiding, str)(tmp_path))
    assert not [name for name in names_in(tmp_path) if name.startswith(("out", "."))]


def test_workers_must_run_the_same_version(qdesk, address, monkeypatch, untouched):
    theirs = package.__version__
    monkeypatch.setattr(package, "__version__", "99.0")
    outcome = qdesk(COMMANDS[0].format("out.sgy"), f"--scheduler {address}")
    assert outcome.refused(f"has qdesk {theirs}", "Install qdesk 99.0")
    assert untouched()


def test_losing_a_worker_midway_changes_no_byte(source, address, tmp_path):
    layers, settings = ((Surface(0), Layer(q=60)),), CompensationSettings()
    request = CompensationRequest(survey_of(source).source, layers, Surface(0), settings)
    process = Compensator.of(request).process
    here = run(source, None, process).read_bytes()
    there = run(source, address, partial(streams.dying_once, process, tmp_path / "died"))
    assert (tmp_path / "died").exists()
    assert there.read_bytes() == here


def test_a_scheduler_with_no_workers_is_refused(qdesk, monkeypatch, untouched):
    monkeypatch.setattr(streaming_dask, "_PATIENCE", 1)
    with start_cluster(0) as cluster:
        outcome = qdesk(COMMANDS[-1].format("out.sgy"), f"--scheduler {cluster.scheduler_address}")
    assert outcome.refused("has no workers")
    assert untouched()


def test_a_run_ends_when_its_scheduler_is_lost(source, monkeypatch, untouched):
    monkeypatch.setattr(streaming_dask, "_wait_for_a_worker", lambda *_: None)
    with start_cluster(0) as cluster:
        reports = iter([str, lambda _: cluster.close()])
        with pytest.raises(InputError, match="was lost"):
            run(source, cluster.scheduler_address, progress=lambda done: next(reports, str)(done))
    assert untouched()


def test_a_run_does_not_wait_for_ever_once_no_worker_is_left(source, monkeypatch, untouched):
    monkeypatch.setattr(streaming_dask, "_wait_for_a_worker", lambda *_: None)
    monkeypatch.setattr(streaming_dask, "_PATIENCE_MIDWAY", 0.2)
    with start_cluster(0) as cluster, pytest.raises(InputError, match="has no workers"):
        run(source, cluster.scheduler_address)
    assert untouched()


@pytest.mark.parametrize("text", [" ", "tpc://127.0.0.1:0", "tcp://127.0.0.1:port"])
def test_what_is_not_an_address_is_refused(source, text):
    pytest.importorskip("distributed")
    loops = {x for x in threading.enumerate() if x.name == "IO loop"}
    with pytest.raises(InputError, match="is not a Dask scheduler's address"):
        run(source, text)
    assert {x for x in threading.enumerate() if x.name == "IO loop"} <= loops


def test_a_scheduler_that_cannot_be_reached_is_refused(qdesk, monkeypatch, untouched):
    pytest.importorskip("distributed")
    monkeypatch.setattr(streaming_dask, "_PATIENCE", 0.3)
    with socket.create_server(("127.0.0.1", 0)) as server:
        closed = f"tcp://127.0.0.1:{server.getsockname()[1]}"
    outcome = qdesk(COMMANDS[0].format("out.sgy"), f"--scheduler {closed}")
    assert outcome.refused(closed, "cannot be reached")
    assert untouched()


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--scheduler unused", "qdesk[dask]"),
        ("--scheduler unused --workers 2", "not both"),
        ("--workers 0", "--workers"),
    ],
)
def test_flags_that_cannot_be_followed_are_refused(qdesk, monkeypatch, untouched, flags, cause):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert qdesk(COMMANDS[0].format("out.sgy"), flags).refused(cause)
    assert untouched()
