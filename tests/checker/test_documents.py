import json
import subprocess
import sys

import pytest

from spanbook.checker import check, check_file, limits
from spanbook.checker.typesetting import safe_latex
from spanbook.cli import main

SLIP = "Text.\n\n$$\nM = \\frac{qL}{2} \\cdot \\frac{L}{4}\n  = \\frac{qL^3}{8}\n$$\n"


def write(tmp_path, name, text):
    (tmp_path / name).write_text(text, encoding="utf-8")
    return str(tmp_path / name)


def verdicts(path):
    return [(step.line, step.verdict) for step in check_file(path)]


def test_latex_is_read_with_its_macros_and_without_its_comments(tmp_path):
    text = r"""\newcommand{\pd}[3][]{\frac{\partial^{#1} #2}{\partial #3^{#1}}}
\def\be{\begin{equation}} \def\ee{\end{equation}}
% \[ 1 = 2 \]
Inline $1 = 2$ costs \$5.\\[2mm] \begin{verbatim} $$1 = 2$$ \end{verbatim}
\be U = P^3 \label{a=b} \ee
\begin{eqnarray*} \pd[2]{U}{P} &=& 6P \\[1ex] % = 7P
  &=& 5P \end{eqnarray*}
\end{document} \[ 1 = 2 \]"""
    path = write(tmp_path, "paper.tex", text)
    assert verdicts(path) == [(5, "definition"), (6, "holds"), (7, "fails")]


def test_myst_directives_are_read_and_code_is_not(tmp_path):
    text = """````{exercise} A beam
```{math}
:label: first
a = 2b
```
:::{solution}
$$2a = 4b$$ (second)
:::
````
```python
"$$1 = 2$$"
```
`$$1 = 2$$` <!-- $$1 = 2$$ -->
> $$
> a = 3b
> $$
"""
    path = write(tmp_path, "notes.md", text)
    assert verdicts(path) == [(4, "definition"), (7, "holds"), (15, "fails")]


def test_a_failure_is_shown_as_a_compiler_would(tmp_path, capsys):
    path = write(tmp_path, "notes.md", SLIP)
    assert main(["check", path]) == 1
    lines = capsys.readouterr().out.splitlines()
    assert lines[0].startswith(f"{path}:5:3: fails")
    assert lines[1][lines[2].index("^")] == "="
    assert "L = " in lines[3] and "write L^2 for L^3" in lines[4]


def test_json_names_the_cell_and_gives_a_true_counterexample(tmp_path, capsys):
    cells = [
        {"cell_type": "code", "source": "$$1 = 2$$"},
        {"cell_type": "markdown", "source": SLIP},
    ]
    path = write(tmp_path, "notes.ipynb", json.dumps({"cells": cells}))
    assert main(["check", path, "--json"]) == 1
    first, second = json.loads(capsys.readouterr().out)["steps"]
    assert (first["cell"], first["line"], first["verdict"]) == (2, 4, "definition")
    q, span = (second["counterexample"][name] for name in "qL")
    wanted = [q * span**2 / 8, q * span**3 / 8]
    assert list(map(float, second["values"])) == pytest.approx(wanted, rel=1e-5)
    assert second["repairs"][0]["latex"] == r"\frac{q L^2}{8}"


def test_the_page_keeps_a_users_text_as_text(tmp_path):
    text = "$$a = \\href{javascript:x}{b} <img src=x>$$\n\n$$ </script><u> = $$\n\n$$2a = a + a$$"
    assert main(["check", write(tmp_path, "a&b.md", text), "--html"]) == 0
    steps = (tmp_path / "a&b.html").read_text(encoding="utf-8").partition("</main>")[0]
    assert not any(mark in steps for mark in ("<img", "<u>", "</script", "a&b"))
    assert r"\href" not in safe_latex(r"\href{javascript:x}{b}")
    assert 'class="holds"' in steps and 'class="unchecked"' in steps


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("notes.pdf", "", "only .tex"),
        ("notes.ipynb", "{", "not a notebook"),
        ("notes.ipynb", "[1]", "not a notebook"),
        ("notes.md", "\0", "not a text file"),
        ("absent.md", None, "No such file"),
    ],
)
def test_bad_input_is_named(name, text, cause, tmp_path, capsys):
    path = str(tmp_path / name) if text is None else write(tmp_path, name, text)
    assert main(["check", path]) == 2
    assert cause in capsys.readouterr().err


def test_the_page_cannot_replace_a_source(tmp_path):
    path = write(tmp_path, "notes.md", SLIP)
    assert main(["check", path, "--html", path]) == 2
    assert (tmp_path / "notes.md").read_text(encoding="utf-8") == SLIP


@pytest.mark.parametrize(
    ("maths", "reason"),
    [
        (r"\def\a{\a\a} 1 = \a", "macro"),
        ("1 = " + "(" * 500 + "1" + ")" * 500, "nested"),
        ("1 = " + "x+" * 1500 + "x", "longer"),
        ("1 = 10^{10^{10}}", "power is too large"),
        ("1 = (9^{999})^{999}", "power is too large"),
        (r"1 = \exp(10^{99} \ln 2)", "power is too large"),
        (r"1 = \left. 2^x \right|_{x=10^{99}}", "power is too large"),
        ("1 = 99999999!", "factorial"),
        (r"1 = \frac{d^{99} x}{dx^{99}}", "order"),
        ("1 = __import__('os').getcwd()", "not read"),
        (r"1 = \sum_{k=1}^{10^9} \frac{1}{k}", "limit on work"),
    ],
    ids=range(11),
)
def test_a_step_past_a_limit_is_unchecked_and_the_next_is_checked(maths, reason, monkeypatch):
    monkeypatch.setattr(limits, "STEP_WORK", 200_000)
    tracer = sys.gettrace()
    first, second = check(f"$${maths}$$\n\n$$2 + 2 = 4$$").steps
    assert (first.verdict, second.verdict) == ("unchecked", "holds")
    assert reason in first.reason and sys.gettrace() is tracer


def test_the_checker_imports_only_pure_python():
    code = (
        "import sys; from spanbook.checker import check\n"
        "assert check('2x = x + x').steps[0].verdict == 'holds'\n"
        "assert not {'numpy', 'scipy', 'pint', 'pydantic', 'matplotlib'} & sys.modules.keys()"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_macros_are_read_from_an_included_file(tmp_path):
    write(tmp_path, "macros.tex", r"\newcommand{\half}{\frac12} \input{macros} \[ 1 = 2 \]")
    path = write(tmp_path, "paper.tex", r"\input{macros} \input{absent} \[ 4 \half = 2 \]")
    assert verdicts(path) == [(1, "holds")]


def test_a_step_is_typeset_with_brackets_that_match():
    assert (
        safe_latex(r"\left.\frac{x}{3}|_0^L (a + (b)")
        == r"\frac{x}{3}\Big\vert_0^L (a + \left(b\right)"
    )
    assert safe_latex(r"\num{3} \mathrm{\kilo\newton}") == r"{3}\,\mathrm{kN}"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "_config.yml",
            r"sphinx: {config: {mathjax3_config: {tex: {macros: {twice: ['2 #1', 1]}}}}}",
        ),
        ("myst.yml", r"project: {math: {'\twice': {macro: '2 #1'}}}"),
    ],
)
def test_macros_are_read_from_the_books_configuration(name, text, tmp_path):
    write(tmp_path, name, text)
    (tmp_path / "part").mkdir()
    page = "---\nmath:\n  '\\half': '\\frac12'\n---\n$$\\half \\twice{a} = a$$"
    assert verdicts(write(tmp_path, "part/page.md", page)) == [(5, "holds")]


def test_macros_can_be_named_on_the_command_line(tmp_path, capsys):
    write(tmp_path, "inner.tex", r"\def\half{\frac12}")
    preamble = write(tmp_path, "preamble.sty", r"\input{inner}")
    path = write(tmp_path, "notes.md", r"$$4 \half = 3$$")
    assert (main(["check", path]), main(["check", path, "--macros", preamble])) == (0, 1)
    assert main(["check", path, "--macros", write(tmp_path, "bad.yml", "macros: [")]) == 2
    assert "not valid YAML" in capsys.readouterr().err
