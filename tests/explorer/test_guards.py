"""What the explorer's server refuses."""

import http.client
import json
import signal
import socket
import subprocess
import time
from pathlib import Path
from urllib.parse import urlsplit

import h5py
import pytest

from browser import explorer
from bucklemap.explorer import _workers
from helpers import PROGRAM, SMALL, refusal, sweep

FIELDS = {"web": "100", "flange": "50", "thickness": "2", "E": "200000"}


@pytest.fixture(scope="module")
def host():
    with explorer(program=[PROGRAM]) as address:
        yield urlsplit(address).netloc


def ask(host, path, body=None, **headers):
    """The status and the text of the answer. A header of None is left out."""
    usual = {"Host": host, "Origin": f"http://{host}", "Content-Type": "application/json"}
    sent = {name: value for name, value in (usual | headers).items() if value is not None}
    connection = http.client.HTTPConnection(host)
    content = json.dumps(body) if isinstance(body, dict) else body
    connection.request("GET" if body is None else "POST", path, content, sent)
    with connection.getresponse() as answer:
        return answer.status, answer.read().decode()


def test_it_listens_on_loopback_alone(host):
    port = f":{int(host.split(':')[1]):04X}"
    tables = [Path("/proc/net", name) for name in ("tcp", "tcp6")]
    lines = [line.split() for t in tables if t.exists() for line in t.read_text().splitlines()]
    listening = [cells[1] for cells in lines if cells[1].endswith(port) and cells[3] == "0A"]
    assert listening == [f"0100007F{port}"]


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 200),
        ({"Host": "localhost:9000", "Origin": "http://localhost:9000"}, 200),
        ({"Host": "other.example", "Origin": "http://other.example"}, 403),
        ({"Host": "localhost.other.example", "Origin": "http://localhost.other.example"}, 403),
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
        ({"Origin": None}, 403),
    ],
    ids=str,
)
def test_it_answers_its_own_page_alone(host, headers, status):
    assert ask(host, "/api/curve", {"fields": FIELDS}, **headers)[0] == status
    assert ask(host, "/", **headers)[0] == (200 if headers == {"Origin": None} else status)


@pytest.mark.parametrize(
    ("path", "body", "status", "cause"),
    [
        ("/static/../_server.py", None, 404, "not found"),
        ("/static/%2e%2e/_server.py", None, 404, "not found"),
        ("/api/regions", {"path": "out.h5"}, 404, "no such call"),
        ("/api/solve", {}, 404, "no such call"),
        ("/api/curve", "[" * 100_000, 400, "not a JSON object"),
        ("/api/curve", {"fields": {"web": 100}}, 400, "malformed"),
        ("/api/buckle", {"fields": FIELDS, "wave": "long"}, 400, "malformed"),
        ("/api/curve", {"fields": {"nodes": "0" * 300_000}}, 413, "exceeds"),
        ("/api/curve", {"fields": FIELDS | {"config": "other.toml"}}, 422, "no such field"),
        ("/api/curve", {"fields": FIELDS | {"web": "{from=90,to=99,count=1000000}"}}, 422, "one"),
        ("/api/design", {"fields": {"designation": "studs"}}, 422, "not one value"),
        ("/api/open?name=a.mat", "MATLAB 5.0, but cut short", 422, "a.mat"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_bad_requests_are_refused(host, path, body, status, cause):
    answer = ask(host, path, body)
    assert answer[0] == status
    assert cause in answer[1]


def test_a_file_that_is_too_large_is_refused_unread(host):
    assert ask(host, "/api/open", "", **{"Content-Length": str(10**9)})[0] == 413


@pytest.mark.parametrize("kind", ["link", "storage", "virtual"])
def test_a_model_cannot_make_it_read_another_file(host, kind):
    other = str(sweep(SMALL).resolve())
    with h5py.File("model.mat", "w") as file:
        if kind == "link":
            file["node"] = h5py.ExternalLink(other, "k")
        elif kind == "storage":
            file.create_dataset("node", (8,), "f8", external=[(other, 0, 64)])
        else:
            parts = h5py.VirtualLayout((3,), "f8")
            parts[:] = h5py.VirtualSource(other, "alpha", (3,))
            file.create_virtual_dataset("node", parts)
    status, text = ask(host, "/api/open?name=model.mat", Path("model.mat").read_bytes())
    assert status == 422
    assert "refers to other files" in text


def test_work_that_takes_too_long_is_stopped_and_the_next_is_done(monkeypatch):
    monkeypatch.setattr(_workers.os, "environ", dict(_workers.os.environ))
    workers = _workers.Workers(1, ["_section"])
    with monkeypatch.context() as hurried:
        hurried.setattr(_workers, "MOST_SECONDS", 0)
        with pytest.raises(ValueError, match="took over 0 s"):
            workers.call("_section", "curve", fields=FIELDS | {"shear": "y"}, wave=None)
    assert workers.call("_section", "member", fields=FIELDS | {"length": "500"})["status"] == "ok"


def test_the_command_refuses_a_missing_file_a_bad_config_and_a_busy_port():
    assert "Check the name" in refusal("explore", "--no-browser", "missing.toml")
    Path("bad.toml").write_text("[section]\nwebb = 1")
    assert "bad.toml:2" in refusal("explore", "--no-browser", "bad.toml")
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        assert "Give another" in refusal("explore", "--no-browser", "--port", port)


def test_it_opens_a_browser_and_stops_quietly_when_interrupted(monkeypatch):
    opener = Path("opener").resolve()
    opener.write_text('#!/bin/sh\necho "$1" >opening && mv opening opened')
    opener.chmod(0o700)
    monkeypatch.setenv("BROWSER", str(opener))
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([PROGRAM, "explore", "--port=0"], **pipes) as server:
        address = server.stdout.readline()
        assert ask(urlsplit(address).netloc, "/api/curve", {"fields": FIELDS})[0] == 200
        for _ in range(600):
            if not Path("opened").exists():
                time.sleep(0.1)
        server.send_signal(signal.SIGINT)
        assert "Traceback" not in server.communicate()[1]
    assert server.returncode == 130
    assert Path("opened").read_text() == address
