import subprocess
import sys

import matplotlib.pyplot as plt
import pytest

import spanbook
from spanbook.cases import kinds

ROOF = dict(span_x=30, span_y=24, bays_x=6, bays_y=8, E=210e9, I_x=6.531e-3, I_y=6.531e-3, load=5e3)


def run_python(code):
    return subprocess.run(
        [sys.executable, "-X", "utf8", "-c", code], capture_output=True, encoding="utf-8"
    )


def test_every_public_name_exists():
    assert all(getattr(spanbook, name).__name__ == name for name in spanbook.__all__)
    assert set(spanbook.__all__) < set(dir(spanbook))
    assert spanbook.__version__[0].isdigit()
    assert not hasattr(spanbook, "Bridge")


def test_a_structure_a_case_and_a_path_solve_alike():
    path = kinds.example("grid")
    sources = spanbook.Grid(**ROOF), spanbook.read_case(path), path, str(path)
    first, *others = (spanbook.solve(source).summary() for source in sources)
    assert others == [first] * 3


def test_a_solution_displays_in_either_system_of_units():
    metric, imperial = (spanbook.solve(spanbook.Grid(**ROOF), imperial=i) for i in (False, True))
    assert "56.96 mm" in repr(metric) and "56.96 mm</td>" in metric._repr_html_()
    assert "2.242 in" in repr(imperial)


def test_a_solution_draws_itself():
    figure = spanbook.solve(spanbook.Grid(**ROOF)).diagrams()
    assert any("mm" in axes.get_ylabel() for axes in figure.axes)
    plt.close(figure)


def test_solve_refuses_what_is_not_a_structure():
    with pytest.raises(spanbook.InputError, match="not dict"):
        spanbook.solve(ROOF)


def test_importing_the_command_loads_no_numerical_library():
    run = run_python("import sys, spanbook.cli; print(*sys.modules)")
    assert "spanbook.cli" in run.stdout
    assert not {"numpy", "pint", "pydantic"} & set(run.stdout.split())


def test_solving_imports_no_sympy_jupyter_or_matplotlib():
    run = run_python(
        "import sys\n"
        "from spanbook.cases import kinds\n"
        "from spanbook.cli import main\n"
        "assert not any(main(['solve', str(kinds.example(k))]) for k in kinds.NAMES)\n"
        "print(*sys.modules)"
    )
    assert run.returncode == 0, run.stderr
    heavy = {"sympy", "IPython", "nbformat", "jupyter_client", "papermill", "matplotlib"}
    assert not heavy & set(run.stdout.splitlines()[-1].split())


def test_a_missing_extra_is_named(tmp_path):
    arguments = ["report", str(kinds.example("grid")), "--out", str(tmp_path / "r.html")]
    run = run_python(
        "import sys; sys.modules['papermill'] = None\n"
        f"from spanbook.cli import main; sys.exit(main({arguments!r}))"
    )
    assert run.returncode == 2 and "'report' extra" in run.stderr
