import shutil
import signal
import subprocess
import sys
import threading
import time
from http.client import HTTPConnection

import nbformat
import psutil
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from spanbook import sources
from spanbook.cli import main
from spanbook.errors import InputError, SpanbookError
from spanbook.site.build import build_site
from spanbook.site.serve import make_server


def small_book(root, *cells):
    shutil.copytree(sources.ROOT / "book", root / "book")
    shutil.copy(sources.ROOT / "_config.yml", root)
    (root / "_toc.yml").write_text("format: jb-book\nroot: notebooks/only\n")
    (root / "notebooks").mkdir()
    notebook = new_notebook(cells=[new_markdown_cell("# Only"), *cells])
    nbformat.write(notebook, root / "notebooks/only.ipynb")
    return root


def test_the_site_shows_fresh_numbers_and_is_served_on_loopback(tmp_path):
    stale = new_output("stream", name="stdout", text="999111")
    root = small_book(tmp_path, new_code_cell("print(111111 * 7)", outputs=[stale]))
    build_site(tmp_path / "site", root)
    with make_server(tmp_path / "site", 0) as server:
        assert server.server_address[0] == "127.0.0.1"
        threading.Thread(target=server.handle_request).start()
        connection = HTTPConnection(*server.server_address, timeout=60)
        connection.request("GET", "/notebooks/only.html")
        page = connection.getresponse().read().decode()
    assert "777777" in page and "999111" not in page


def test_a_failing_cell_is_named_and_the_last_site_is_kept(tmp_path):
    root = small_book(tmp_path, new_code_cell("x = 0"), new_code_cell("1 / x"))
    site = tmp_path / "site"
    site.mkdir()
    (site / ".spanbook-site").touch()
    with pytest.raises(SpanbookError, match=r"(?s)only.ipynb, cell 3.*1 / x.*ZeroDivisionError"):
        build_site(site, root)
    assert (site / ".spanbook-site").exists()


def test_a_warning_fails_the_build(tmp_path):
    root = small_book(tmp_path, new_markdown_cell("[a broken link](nowhere.md)"))
    with pytest.raises(SpanbookError, match="nowhere"):
        build_site(tmp_path / "site", root)


def test_a_slip_in_the_prose_fails_the_build(tmp_path):
    prose = "$$\n\\frac{qL^2}{2} - \\frac{3qL^2}{8} = \\frac{qL^2}{6}\n$$"
    root = small_book(tmp_path, new_markdown_cell(prose))
    with pytest.raises(SpanbookError, match="only.ipynb, cell 2, line 2: fails"):
        build_site(tmp_path / "site", root)


def test_a_written_result_that_is_not_sympys_fails_the_build(tmp_path):
    code = (
        "import sympy as sp\nfrom spanbook.audit.chapter import Chapter\n"
        "q, L = sp.symbols('q L')\nChapter('only').tie('peak', q * L**2 / 8)"
    )
    prose = "$$\n% name: peak\nM = \\frac{qL^2}{6}\n$$"
    root = small_book(tmp_path, new_markdown_cell(prose), new_code_cell(code))
    with pytest.raises(SpanbookError, match="the line peak is not"):
        build_site(tmp_path / "site", root)


def test_a_new_book_is_not_written_over_other_files(tmp_path, capsys):
    (tmp_path / "thesis.tex").touch()
    assert main(["new", str(tmp_path)]) == 2
    assert "not empty" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["thesis.tex"]


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl+C cannot be sent to one process there")
def test_ctrl_c_stops_a_build_and_its_kernels(tmp_path):
    mark = tmp_path / "kernel"
    endless = f"import os, time\nprint(os.getpid(), file=open({str(mark)!r}, 'w'), flush=True)\n"
    root = small_book(tmp_path, new_code_cell(endless + "time.sleep(500)"))
    (root / "pyproject.toml").write_text("[tool.spanbook]\n")
    # A test runner in the background may hand down an ignored SIGINT.
    command = (
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "from spanbook.cli import main; exit(main(['build']))"
    )
    with subprocess.Popen([sys.executable, "-c", command], cwd=root) as build:
        while build.poll() is None and not (mark.exists() and mark.read_text()):
            time.sleep(0.05)
        build.send_signal(signal.SIGINT)
        assert build.wait(timeout=100) == 130
    assert not psutil.pid_exists(int(mark.read_text()))
    assert not (root / "_build").exists()


def test_a_folder_of_other_files_is_left_alone(tmp_path):
    (tmp_path / "thesis.tex").touch()
    with pytest.raises(InputError, match="not a Spanbook site"):
        build_site(tmp_path)
    assert (tmp_path / "thesis.tex").exists()


def test_serving_nothing_says_what_to_do(tmp_path):
    with pytest.raises(InputError, match="spanbook build"):
        make_server(tmp_path, 0)
