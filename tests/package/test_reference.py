"""Every name on the reference page is documented and typed, and its examples run."""

import doctest
import inspect
import pkgutil
import re
from functools import cached_property
from typing import Any, get_args, get_origin

import numpy as np
import pytest
from numpy.typing import ArrayLike

import spanbook
from spanbook import sources

PAGE = (sources.ROOT / "book" / "reference.md").read_text(encoding="utf-8")
DIRECTIVE = re.compile(r"^\.\. (\w+):: ([\w.]+).*((?:\n +.+)*)", re.M)


def listed():
    """Each function, class and member that the page asks autodoc for, by its dotted name."""
    for directive, name, options in DIRECTIVE.findall(PAGE):
        if directive == "currentmodule":
            module = name
            continue
        thing = pkgutil.resolve_name(f"{module}:{name}")
        yield f"{module}.{name}", thing
        for key in re.findall(r"\w+", options.partition(":members:")[2]):
            member = inspect.getattr_static(thing, key)
            if isinstance(member, property | cached_property):
                member = member.fget if isinstance(member, property) else member.func
            yield f"{module}.{name}.{key}", member


PUBLIC = dict(listed())
ERRORS = {name for name in PUBLIC if f"autoexception:: {name.rpartition('.')[2]}\n" in PAGE}
MADE_BY_THE_LIBRARY = {name for name in PUBLIC if f":: {name.rpartition('.')[2]}()\n" in PAGE}


def is_vague(hint):
    """Whether `Any` stands anywhere but in NumPy's own types, or as the values of JSON data."""
    if hint in (dict[str, Any], ArrayLike, ArrayLike | None) or get_origin(hint) is np.ndarray:
        return False
    parts = hint if isinstance(hint, list) else get_args(hint)
    return hint is Any or hint is inspect.Parameter.empty or any(map(is_vague, parts))


def arguments(thing):
    every = inspect.signature(thing).parameters.items()
    return {name: each.annotation for name, each in every if name != "self" and name[0] != "_"}


def test_the_page_has_every_exported_name():
    assert {f"spanbook.{name}" for name in spanbook.__all__} <= PUBLIC.keys()


def test_every_name_has_a_docstring():
    # A dataclass with none is given its signature for one.
    bare = [
        name
        for name, thing in PUBLIC.items()
        if not thing.__doc__ or thing.__doc__.startswith(f"{thing.__name__}(")
    ]
    assert bare == []


def test_no_signature_has_any():
    assert is_vague(list[Any] | None) and not is_vague(list[float] | None)
    vague = []
    for name in sorted(PUBLIC.keys() - ERRORS):
        hints = arguments(PUBLIC[name])
        if inspect.isfunction(PUBLIC[name]):
            hints["return"] = inspect.signature(PUBLIC[name]).return_annotation
        vague += [f"{name}: {key}" for key, hint in hints.items() if is_vague(hint)]
    assert vague == []


def test_every_class_lists_exactly_its_parameters():
    for name in sorted(PUBLIC.keys() - ERRORS - MADE_BY_THE_LIBRARY):
        if inspect.isclass(thing := PUBLIC[name]):
            # The page shows `Load`, `Mark` and `Limits` once, for all that inherit from them.
            text = "\n".join(inspect.getdoc(c) for c in thing.__mro__ if c in PUBLIC.values())
            told = ", ".join(re.findall(r"^(\w[\w, ]*) : ", text, re.M)).split(", ")
            assert set(told) == arguments(thing).keys(), name


@pytest.mark.parametrize("name", [name for name in PUBLIC if ">>>" in (PUBLIC[name].__doc__ or "")])
def test_the_example_runs(name):
    example = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__, {}, name, None, None)
    outcome = doctest.DocTestRunner(verbose=False).run(example)
    assert outcome.attempted and not outcome.failed
