"""A Jupyter kernel for one student: nbgrader's executor, in a scratch folder and under watch."""

import inspect
import itertools
import logging
import os
import re
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import psutil
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import run_sync
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import v4
from nbgrader.preprocessors import Execute
from pydantic import TypeAdapter

from spanbook.classroom import probe
from spanbook.classroom.records import LONGEST_TEXT, Answer, Incident, Question, Status
from spanbook.classroom.running import CELLS_PER_NOTEBOOK, Limits
from spanbook.errors import SpanbookError

_QUIET = logging.Logger("kernel", logging.CRITICAL)
_ANSWERS = TypeAdapter(dict[str, Answer])
_MOST_ANSWER_BYTES = 1_000_000
_START_SECONDS = 120
# Most of a kernel's life is spent on imports. No debugger is wanted, and there is little garbage.
_LAUNCH = (
    "import gc, runpy, sys; gc.set_threshold(100_000); sys.modules['debugpy'] = None; "
    "runpy.run_module('ipykernel_launcher', run_name='__main__')"
)
# What Python needs in order to start. The teacher's other variables may hold passwords.
_INHERITED = re.compile(
    r"PATH|PATHEXT|HOME|LANG|LC_\w+|(LD|DYLD)_LIBRARY_PATH|PYTHON(PATH|HOME|USERBASE)|OPENBLAS_\w+"
    r"|CONDA_PREFIX|SYSTEMROOT|WINDIR|COMSPEC|USERPROFILE|(LOCAL)?APPDATA|PROGRAMDATA"
)


class _Executor(Execute):
    """Keeps each cell's reply and drops its outputs, which could fill the grader's memory."""

    reply: dict[str, Any]

    def process_message(self, msg: dict[str, Any], cell: Any, cell_index: int) -> None:
        if msg["msg_type"] == "status":
            super().process_message(msg, cell, cell_index)

    def on_cell_executed(self, **details: Any) -> None:
        self.reply = details["execute_reply"]["content"]


class _Manager(AsyncKernelManager):
    sandbox: Sequence[str] = ()

    def format_kernel_cmd(self, extra_arguments: list[str] | None = None) -> list[str]:
        command = super().format_kernel_cmd(extra_arguments)
        if "ipykernel_launcher" in command:
            place = command.index("ipykernel_launcher")
            command[place - 1 : place + 1] = ["-c", _LAUNCH]
        return [*self.sandbox, *command]


class Kernel:
    """One life of a kernel."""

    def __init__(self, questions: Sequence[Question], limits: Limits, stop: threading.Event):
        self.usable = True
        self._asked = [
            question.model_dump(include={"variable", "kind", "samples"})
            for question in questions
            if question.variable
        ]
        self._limits, self._stop = limits, stop
        self._executor = _Executor(log=_QUIET, record_timing=False)
        self._family: set[psutil.Process] = set()
        self._over_memory = False

    @contextmanager
    def started(self) -> Iterator[None]:
        """Start the kernel, and afterwards end it with every process that it started."""
        with tempfile.TemporaryDirectory(prefix="sb-", ignore_cleanup_errors=True) as name:
            scratch, ended = Path(name).resolve(), threading.Event()
            watcher = threading.Thread(target=self._watch, args=(ended,), daemon=True)
            watcher.start()
            try:
                self._start(scratch)
                yield
            finally:
                ended.set()
                watcher.join()
                self._kill()
                self._release()

    def answers(self) -> dict[str, Answer]:
        """The answers as they stood after the last cell, even if the kernel has since died."""
        return _read_answers(self._scratch / "answers.json")

    def execute(self, source: str, seconds: int) -> Incident | None:
        """Run a cell, and say what went wrong. A cell that is too slow is first interrupted."""
        executor, cell = self._executor, v4.new_code_cell(source)
        executor.nb.cells, executor.timeout, executor.reply = [cell], seconds, {}
        began = time.monotonic()
        try:
            executor.execute_cell(cell, 0)
            error = executor.reply.get("ename")
        except (CellTimeoutError, DeadKernelError):
            # The interrupt itself may end a kernel, so the clock tells the two apart.
            late = time.monotonic() - began >= seconds
            self.usable, error = False, "CellTimeoutError" if late else "DeadKernelError"
        status: Status
        if self._over_memory or error == "MemoryError":
            # What the cell took may still be held, so the rest needs a new kernel.
            self.usable = False
            status, message = "memory", f"It needed more than {self._limits.megabytes} MB."
        elif error == "CellTimeoutError":
            status, message = "timeout", f"It was stopped after {seconds} s."
        elif not self.usable:
            status, message = "crashed", "It ended the Python process."
        elif error:
            status, message = "error", f"{error}: {executor.reply.get('evalue')}"[:300]
        else:
            return None
        message = message.encode(errors="replace").decode()
        return Incident(status=status, message=message, source=source[:LONGEST_TEXT])

    def _start(self, scratch: Path) -> None:
        executor, limits, self._scratch = self._executor, self._limits, scratch
        # With no kernel folders, the teacher's own "python3" kernel cannot stand in for this one.
        manager = _Manager(
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
            connection_file=str(scratch / "kernel.json"),
            log=_QUIET,
        )
        # Socket files need no network and no free port, but their paths must be short.
        if sys.platform != "win32" and len(os.fsencode(scratch)) < 90:
            manager.transport, manager.ip = "ipc", str(scratch / "socket")
        manager.sandbox = [word.replace("{scratch}", str(scratch)) for word in limits.sandbox]
        executor.km, executor.startup_timeout = manager, _START_SECONDS
        executor.extra_arguments = ["--IPKernelApp.capture_fd_output=False"]
        memory, seconds = limits.megabytes * 10**6, 2 * CELLS_PER_NOTEBOOK * limits.seconds + 60
        call = f"install(shell, {self._asked!r}, {memory}, {seconds})"
        opening = f"exec({inspect.getsource(probe) + call!r}, {{'shell': get_ipython()}})"
        executor.reset_execution_trackers()
        with tempfile.TemporaryFile() as log:
            try:
                executor.start_new_kernel(
                    cwd=str(scratch),
                    env=_environment(scratch),
                    stdout=subprocess.DEVNULL,
                    stderr=log,
                    # A kernel that cannot see its parent from inside a sandbox would quit at once.
                    independent=bool(limits.sandbox),
                )
                executor.start_new_kernel_client()
            except (OSError, RuntimeError) as error:
                log.seek(0)
                cause = [str(error), *log.read().decode(errors="replace").splitlines()][-1]
                hint = "; check the --sandbox command" * bool(limits.sandbox)
                raise SpanbookError(f"Python could not be started ({cause}){hint}") from None
        if incident := self.execute(opening, _START_SECONDS):
            raise SpanbookError(f"Python could not be prepared. {incident.message}")

    def _release(self) -> None:
        manager, client = self._executor.km, self._executor.kc
        with suppress(OSError, RuntimeError):
            if manager and manager.has_kernel:
                run_sync(manager.shutdown_kernel)(now=True)
        if client:
            client.stop_channels()

    def _watch(self, ended: threading.Event) -> None:
        """Hold the memory limit on every system, and over all of the kernel's processes."""
        for turn in itertools.count():
            if ended.wait(0.1):
                return
            used = 0
            # Looking for children reads the whole table of processes, so it is done less often.
            for process in self._family if turn % 5 and self._family else self._processes():
                with suppress(psutil.Error):
                    used += process.memory_info().rss
            self._over_memory |= used > self._limits.megabytes * 10**6
            if self._over_memory or self._stop.is_set():
                self._kill()

    def _processes(self) -> set[psutil.Process]:
        pid = getattr(getattr(self._executor.km, "provisioner", None), "pid", None)
        with suppress(psutil.Error):
            if pid and not self._family:
                self._root = psutil.Process(pid)
                self._family.add(self._root)
            if self._family:
                # Children are remembered, because they cannot be found once their parent is dead.
                self._family.update(self._root.children(recursive=True))
        return self._family

    def _kill(self) -> None:
        for process in self._processes():
            with suppress(psutil.Error):
                process.kill()


def _environment(scratch: Path) -> dict[str, str]:
    return {
        **{name: value for name, value in os.environ.items() if _INHERITED.fullmatch(name)},
        **dict.fromkeys(("TMPDIR", "TEMP", "TMP", "IPYTHONDIR"), str(scratch)),
        **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
        # A forgotten `%pip install` must not change the teacher's Python.
        **dict.fromkeys(("PIP_NO_INDEX", "PIP_DRY_RUN"), "1"),
        "MPLBACKEND": "Agg",
        "PYTHONHASHSEED": "0",
    }


def _read_answers(path: Path) -> dict[str, Answer]:
    try:
        if path.is_symlink() or not path.is_file():
            return {}
        with path.open("rb") as file:
            return _ANSWERS.validate_json(file.read(_MOST_ANSWER_BYTES))
    except (OSError, ValueError):
        return {}
