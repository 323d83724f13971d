"""Serving the built site to this machine alone."""

from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from spanbook.errors import InputError


def make_server(site: Path, port: int) -> ThreadingHTTPServer:
    """A server bound to loopback. Port 0 takes any free port."""
    if not (site / "index.html").is_file():
        raise InputError(f"{site} holds no built book; run `spanbook build` first")
    try:
        return ThreadingHTTPServer(
            ("127.0.0.1", port), partial(SimpleHTTPRequestHandler, directory=site)
        )
    except (OSError, OverflowError) as error:
        raise InputError(f"cannot serve on port {port} ({error}); choose another --port") from None
