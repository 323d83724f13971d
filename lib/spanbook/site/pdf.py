"""Building the whole book as one PDF, with XeLaTeX."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from spanbook import sources
from spanbook.errors import InputError, SpanbookError
from spanbook.files import write_atomically
from spanbook.site.build import TEX, copy_sources, renew

_PACKAGES = (
    "texlive-xetex texlive-latex-extra texlive-fonts-recommended "
    "fonts-freefont-otf tex-gyre latexmk"
)
_INSTALL = f"On Debian or Ubuntu: apt-get install --no-install-recommends {_PACKAGES}"
# A line may pass the margin by this many points before the eye notices.
_OVERHANG = 5


def build_pdf(out: Path, root: Path = sources.ROOT) -> Path:
    """Execute every notebook and write the PDF to `out`, a `.pdf` file or a folder for it."""
    target = out if out.suffix.lower() == ".pdf" and not out.is_dir() else out / f"{TEX}.pdf"
    if target.parent.is_file():
        raise InputError(f"{target.parent} is a file; give --out a folder or a name ending in .pdf")
    if missing := [tool for tool in ("xelatex", "latexmk") if not shutil.which(tool)]:
        raise SpanbookError(f"a PDF needs TeX, but {missing[0]} is not on the PATH. {_INSTALL}")
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        stage = Path(scratch)
        copy_sources(root, stage)
        write_atomically(target, run_tex(renew(stage, "latex")).read_bytes())
    return target


def run_tex(folder: Path) -> Path:
    """Turn Sphinx's LaTeX into a PDF. A missing glyph is an error, and other faults warn."""
    print("Running TeX…", file=sys.stderr)
    run = subprocess.run(
        ["latexmk", "-norc", "-xelatex", "-interaction=nonstopmode", "-halt-on-error", TEX],
        cwd=folder,
        env={**os.environ, "max_print_line": "1000"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    path = folder / f"{TEX}.log"
    log = path.read_text(encoding="utf-8", errors="replace") if path.exists() else ""
    if run.returncode:
        error = re.search(r"(?m)^!.*(\n.*){0,8}", log)
        cause = error[0].strip() if error else run.stderr
        advice = f"\n{_INSTALL}" if re.search("not (be )?found", cause) else ""
        raise SpanbookError(f"TeX stopped:\n{cause}{advice}")
    if lacking := dict.fromkeys(re.findall(r"Missing character: There is no (.+?) in font", log)):
        raise SpanbookError(f"the PDF's fonts lack {', '.join(lacking)}; write these as maths")
    for target in re.findall(r"[Rr]eference `(.+?)' on page \S+ undefined", log):
        print(f"warning: a link leads nowhere: {target}", file=sys.stderr)
    for points, text in re.findall(r"Overfull \\hbox \(([\d.]+)pt too wide\).*\n(.*)", log):
        if float(points) > _OVERHANG:
            words = re.sub(r"\\\S+ |\[\]", "", text)[:80]
            print(f"warning: {float(points):.0f} pt too wide: {words}", file=sys.stderr)
    return folder / f"{TEX}.pdf"
