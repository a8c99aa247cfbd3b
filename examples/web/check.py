"""Tests the built page in headless Chromium, which is found on PATH or in CHROMIUM."""

import json
import os
import queue
import re
import signal
import subprocess
import tempfile
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from math import pi, sqrt
from pathlib import Path

# The sliders, the true area, and whether the time limit must stop the search.
CASES: list[tuple[dict[str, float], float, bool]] = [
    # A ring.
    ({"spacing": 0, "shortest": 1, "longest": 2, "digits": 1, "limit": 5000}, 3 * pi, False),
    # The lens of two discs, each through the other's centre.
    ({"spacing": 2, "shortest": 0, "longest": 2, "digits": 1, "limit": 5000}, 4 * (2 * pi / 3 - sqrt(3) / 2), False),
    ({"spacing": 5, "shortest": 0, "longest": 2, "digits": 1, "limit": 5000}, 0, False),
    # It would take hundreds of millions of boxes.
    ({"spacing": 0, "shortest": 1, "longest": 3, "digits": 7, "limit": 50}, 8 * pi, True),
]
PATIENCE_SECONDS: int = 180

posted: queue.Queue[list[dict[str, str]]] = queue.Queue()


class Handler(SimpleHTTPRequestHandler):
    def do_GET(self) -> None:
        if self.path != "/moves":
            return super().do_GET()
        self.answer(json.dumps([sliders for sliders, _, _ in CASES]).encode())

    def do_POST(self) -> None:
        posted.put(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
        self.answer(b"")

    def answer(self, body: bytes) -> None:
        self.send_response(200)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_: object) -> None:
        pass


def browse() -> list[dict[str, str]]:
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=Path(__file__).parent))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    flags: list[str] = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    # Chromium's sandbox does not start for root.
    flags += ["--no-sandbox"] if os.geteuid() == 0 else []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        page: str = f"http://127.0.0.1:{server.server_port}/check.html"
        command: list[str] = [os.environ.get("CHROMIUM", "chromium"), *flags, f"--user-data-dir={profile}", page]
        with subprocess.Popen(command, stderr=subprocess.DEVNULL, start_new_session=True) as browser:
            try:
                return posted.get(timeout=PATIENCE_SECONDS)
            finally:
                os.killpg(browser.pid, signal.SIGKILL)


def main() -> None:
    results: list[dict[str, str]] = browse()
    for (sliders, area, is_endless), result in zip(CASES, results, strict=True):
        print(sliders, result["summary"])
        bounds = re.search(r"between (\S+) and (\S+)\. ", result["summary"])
        assert bounds and float(bounds[1]) <= area <= float(bounds[2]), f"the area is {area}"
        assert ("Stopped" if is_endless else "Paved") in result["summary"]
        assert is_endless or float(bounds[2]) - float(bounds[1]) <= area / 4
    figures: set[str] = {result["figure"] for result in results}
    assert len(figures) == len(CASES) and all("<svg" in figure for figure in figures)


if __name__ == "__main__":
    main()
