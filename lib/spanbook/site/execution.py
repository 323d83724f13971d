"""Executing notebooks in fresh kernels, several at a time."""

import os
import re
import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import TypeVar

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from tqdm import tqdm

from spanbook.audit.ledger import read_notebook
from spanbook.errors import SpanbookError

T = TypeVar("T")

# Kernels run side by side, so threads within each would only compete.
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


# Kernels have a process group of their own, so Ctrl+C never reaches them.
_running: set[AsyncKernelManager] = set()
_stopping = threading.Event()


def execute(
    path: Path, *, env: Mapping[str, str] | None = None, allow_errors: bool = False
) -> NotebookNode:
    """Run a notebook from the top with this Python, and return it with new outputs."""
    read_notebook(path)
    notebook = nbformat.read(path, as_version=4)
    started: list[int] = []
    # With no kernel folders, a user's own "python3" kernel cannot stand in for this one.
    kernel = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))

    def start_cell(cell: NotebookNode, cell_index: int) -> None:
        if _stopping.is_set():
            raise CancelledError
        started.append(cell_index)

    client = NotebookClient(
        notebook,
        km=kernel,
        timeout=600,
        allow_errors=allow_errors,
        record_timing=False,
        extra_arguments=["--log-level=ERROR"],
        on_cell_start=start_cell,
    )
    _running.add(kernel)
    try:
        client.execute(
            cwd=str(path.parent), env={**os.environ, **_ONE_THREAD, **(env or {})}, cleanup_kc=True
        )
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        cause = re.sub(r"\x1b\[[0-9;]*m", "", str(error))
        raise SpanbookError(f"{path.name}, cell {started[-1] + 1}, failed.\n{cause}") from None
    finally:
        _running.discard(kernel)
    notebook.metadata["language_info"] = {"name": "python", "pygments_lexer": "ipython3"}
    return notebook


def for_each(work: Callable[[Path], T], paths: Sequence[Path], label: str) -> dict[Path, T]:
    """Do `work` on every notebook with a progress bar. Report all that fail, not just the first."""
    results, failures = {}, []
    _stopping.clear()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        # The longest go first, so that no core is left alone with one at the end.
        longest_first = sorted(paths, key=lambda path: -path.stat().st_size)
        jobs = {pool.submit(work, path): path for path in longest_first}
        try:
            for job in tqdm(as_completed(jobs), label, total=len(jobs), unit="notebook"):
                try:
                    results[jobs[job]] = job.result()
                except SpanbookError as error:
                    failures.append(str(error))
        except KeyboardInterrupt:
            _stopping.set()
            pool.shutdown(wait=False, cancel_futures=True)
            for kernel in list(_running):
                if process := getattr(kernel.provisioner, "process", None):
                    process.kill()
            raise
    if failures:
        raise SpanbookError("\n".join(failures))
    return results
