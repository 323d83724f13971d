"""The commands that make the book: `new`, `derive`, `build` and `serve`."""

import argparse
import sys
from pathlib import Path

from spanbook import sources
from spanbook.project import Project


def register(commands: argparse._SubParsersAction) -> None:
    """Add the commands."""
    new = commands.add_parser(
        "new",
        help="start a book of your own",
        description="Write a small working book, which audits a made-up derivation. In its "
        "folder, derive, audit, build and serve act on it and not on Spanbook.",
    )
    new.add_argument("folder", type=Path, metavar="DIR", help="a new or empty folder")
    new.set_defaults(run=_new, extra="book")

    build = commands.add_parser(
        "build",
        help="execute every notebook and write the book",
        description="Execute every notebook afresh and write the site. "
        "Any failing cell or warning fails the build.",
    )
    build.add_argument(
        "--out",
        type=Path,
        metavar="PATH",
        help="a new or empty folder, or an earlier build (default: _build/html); "
        "with --pdf, a .pdf file or a folder for it (default: _build/spanbook.pdf)",
    )
    build.add_argument("--pdf", action="store_true", help="write one PDF instead; needs XeLaTeX")
    build.set_defaults(run=_build, extra="book")

    serve = commands.add_parser(
        "serve",
        help="read the built book in a browser",
        description="Serve the built site on 127.0.0.1, to this machine alone, until Ctrl+C.",
    )
    serve.add_argument(
        "site",
        nargs="?",
        type=Path,
        metavar="DIR",
        help="default: _build/html",
    )
    serve.add_argument(
        "--port", type=int, default=sources.PORT, help="default: %(default)s; 0 takes a free one"
    )
    serve.set_defaults(run=_serve)

    derive = commands.add_parser(
        "derive",
        help="regenerate the book's formulas from the notebooks",
        description="Run the notebooks, then rewrite their stored outputs and the formulas.",
    )
    derive.add_argument(
        "chapters", nargs="*", metavar="CHAPTER", help="such as grid (default: all)"
    )
    derive.set_defaults(run=_derive, extra="book")


def announced_project() -> Project:
    """The project that a command acts on, named so that nobody mistakes it for another."""
    project = Project.current()
    print(f"Project: {project.label}", file=sys.stderr)
    return project


def _new(arguments: argparse.Namespace) -> None:
    from spanbook.site.starter import start_project

    project = start_project(arguments.folder)
    print(f"Wrote the project {project.label}")
    print("Go there, and try `spanbook audit` and `spanbook build`. Its README.md says more.")


def _build(arguments: argparse.Namespace) -> None:
    from spanbook.site.build import build_site
    from spanbook.site.pdf import build_pdf

    project = announced_project()
    if arguments.pdf:
        print(f"Wrote {build_pdf(arguments.out or project.build, project.root)}")
        return
    out = arguments.out or project.site
    build_site(out, project.root)
    print(f"Wrote {out / 'index.html'}")


def _serve(arguments: argparse.Namespace) -> None:
    from spanbook.site.serve import make_server

    site = arguments.site or announced_project().site
    with make_server(site, arguments.port) as server:
        print(f"Serving at http://127.0.0.1:{server.server_port}/ until Ctrl+C", flush=True)
        server.serve_forever()


def _derive(arguments: argparse.Namespace) -> None:
    from spanbook.site.derive import derive

    changed = derive(announced_project(), arguments.chapters)
    print(f"Formulas rewritten: {', '.join(changed)}" if changed else "The formulas were current.")
