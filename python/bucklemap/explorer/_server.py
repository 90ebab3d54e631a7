"""Serves the page on loopback, and refuses what does not come from it."""

import logging
import os
import re
import socket
import threading
import webbrowser
from pathlib import Path
from typing import Any

from flask import Flask, Response, abort, jsonify, request
from waitress import create_server
from werkzeug.exceptions import HTTPException

from bucklemap import _core, _palette
from bucklemap.explorer import _fields, _opening
from bucklemap.explorer._workers import Workers, as_json

USUAL_PORT = 8765
MOST_JSON_BYTES, MOST_FILE_BYTES = 1 << 18, 64 << 20
#: Any port, since a tunnel may forward another.
OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?")
HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; "
    "style-src 'self' 'unsafe-inline'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < 1e300


def _is_table(value: Any, kind: type) -> bool:
    return isinstance(value, dict) and all(type(item) is kind for item in value.values())


def _is_numbers(value: Any, count: int) -> bool:
    return isinstance(value, list) and len(value) == count and all(map(_is_number, value))


#: What each argument of a request must be.
ARGUMENTS = {
    "fields": lambda value: _is_table(value, str),
    "wave": lambda value: value is None or _is_number(value),
    **dict.fromkeys(["x", "y", "old", "new"], lambda value: isinstance(value, str)),
    "at": lambda value: _is_table(value, int) and all(abs(i) < 1e9 for i in value.values()),
    "zoom": lambda value: value is None or _is_numbers(value, 4),
    "place": lambda value: _is_numbers(value, 2),
    "fresh": lambda value: isinstance(value, bool),
}
#: The functions that the page may call, with their modules and their arguments.
CALLS = {
    "curve": ("_section", "fields wave"),
    "buckle": ("_section", "fields wave"),
    "in_units": ("_section", "fields wave old new"),
    **dict.fromkeys(["member", "design"], ("_section", "fields")),
    **dict.fromkeys(["config_file", "curve_file", "sheet_file"], ("_section", "fields")),
    "regions": ("_result", "x y at zoom fresh"),
    **dict.fromkeys(["values_at", "section_at"], ("_result", "x y at place")),
}


def _refuse_strangers() -> None:
    host = request.headers.get("Host", "")
    if not OWN_HOST.fullmatch(host):
        abort(403, "this is served as 127.0.0.1 or localhost alone.")
    origin = request.headers.get("Origin")
    if origin != f"http://{host}" and (origin is not None or request.method == "POST"):
        abort(403, "this answers its own page alone.")


def _arguments(names: str) -> dict[str, Any]:
    request.max_content_length = MOST_JSON_BYTES
    try:
        body = request.get_json()
    except RecursionError:
        body = None
    if not isinstance(body, dict):
        abort(400, "the request is not a JSON object.")
    for name in names.split():
        if not ARGUMENTS[name](body.get(name)):
            abort(400, f"the request's {name} is missing or malformed.")
    return {name: body.get(name) for name in names.split()}


def create_app(start: dict[str, Any], result_path: str, workers: Workers) -> Flask:
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = MOST_FILE_BYTES
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.before_request(_refuse_strangers)

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(HEADERS)
        return response

    @app.errorhandler(HTTPException)
    def refuse_request(error: HTTPException) -> tuple[Response, int]:
        return jsonify(error=error.description), error.code or 500

    @app.errorhandler(ValueError)
    def refuse_input(error: ValueError) -> tuple[Response, int]:
        return jsonify(error=str(error)), 422

    @app.get("/")
    def page() -> Response:
        return app.send_static_file("index.html")

    @app.get("/plotly.js")
    def plots() -> Response:
        from plotly.offline import get_plotlyjs

        kept = {"Cache-Control": "private, max-age=3600"}
        return Response(get_plotlyjs(), mimetype="text/javascript", headers=kept)

    @app.post("/api/start")
    def first_state() -> Response:
        return jsonify(start)

    @app.post("/api/open")
    def open_file() -> Response:
        name = request.args.get("name", "the file")[:200]
        return jsonify(workers.call("_opening", "of_file", content=request.get_data(), name=name))

    @app.post("/api/<name>")
    def call(name: str) -> Response:
        module, names = CALLS.get(name, ("", ""))
        if not module or (module == "_result" and not result_path):
            abort(404, "there is no such call.")
        source = {"path": result_path} if module == "_result" else {}
        answer = workers.call(module, name, **source, **_arguments(names))
        if isinstance(answer, bytes):
            return Response(answer, mimetype="application/octet-stream")
        return jsonify(answer)

    return app


def _opened(path: str) -> dict[str, Any]:
    """What the page starts with."""
    if not path:
        return {}
    try:
        with Path(path).open("rb") as file:
            content = file.read(8)
            if not content.startswith(b"\x89HDF"):
                content += file.read(MOST_FILE_BYTES)
    except OSError as error:
        raise ValueError(f"{path}: cannot read it ({error.strerror}). Check the name.") from None
    if not content.startswith(b"\x89HDF"):
        return {"section": _opening.of_file(content, path)}

    from bucklemap.explorer import _result

    result = _result.described(path)
    if "x" in result:
        return {"result": as_json(result)}
    section = _result.middle(path)
    section["notes"].append("This file is not a whole grid over two axes, so it has no map.")
    return {"section": section}


def _listen(port: int | None) -> socket.socket:
    if port is not None and not 0 <= port <= 65535:
        raise ValueError(f"--port: {port} is out of range. Give 1 to 65535, or 0 for any.")
    try:
        return socket.create_server(("127.0.0.1", USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listen(0)
        cause = os.strerror(error.errno or 0)
        raise ValueError(f"--port: cannot listen on {port} ({cause}). Give another.") from None


def serve(path: str, port: int | None, opens_browser: bool) -> None:
    """Until it is interrupted. `path` is empty, or that of a config, a model or a result."""
    start = _opened(path)
    listener = _listen(port)
    address = f"http://127.0.0.1:{listener.getsockname()[1]}/"
    print(address, flush=True)
    colours = {name: getattr(_palette, name) for name in dir(_palette) if name.isupper()}
    start |= {"name": Path(path).name, "version": _core.version(), "colours": colours}
    has_map = "result" in start
    workers = Workers(3, ["_section", *(["_result"] if has_map else [])])
    app = create_app(start | _fields.described(), os.path.abspath(path) if has_map else "", workers)
    # Requests wait for a worker all the time, which is no cause for a warning.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    server = create_server(
        app, sockets=[listener], threads=6, max_request_body_size=MOST_FILE_BYTES
    )
    if opens_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    server.run()
    # It returns when it is interrupted.
    raise KeyboardInterrupt
