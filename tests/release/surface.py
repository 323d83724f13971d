"""Describes what a user's program can rely on. data/surface.json is this, for the release."""

import argparse
import importlib
import inspect
import pkgutil
import re
from pathlib import Path
from unittest import mock

import numpy as np

import spanbook
from spanbook import cli, formulas

DATA = Path(__file__).with_name("data")
KINDS = ("grid", "truss", "chain", "beam", "plate", "ridge", "cage")


def named(path):
    """The object at `module:name.member`."""
    module, _, names = path.partition(":")
    thing = importlib.import_module(module)
    for name in names.split("."):
        thing = getattr(thing, name)
    return thing


def parameters(function):
    """Each public parameter, with its place (if it has one) and its default (if it has one)."""
    return {
        name: {
            "place": None if each.kind is each.KEYWORD_ONLY else place,
            "default": _default(name, each),
        }
        for place, (name, each) in enumerate(inspect.signature(function).parameters.items())
        if not name.startswith("_")
    }


def _default(name, parameter):
    if parameter.default is parameter.empty:
        return None
    return "a folder" if name == "root" else repr(parameter.default)


def generated():
    """The path of every generated formula."""
    for module in pkgutil.iter_modules(formulas.__path__):
        path = f"spanbook.formulas.{module.name}"
        for name, _ in inspect.getmembers(importlib.import_module(path), inspect.isfunction):
            yield f"{path}:{name}"


def sample(function, names):
    """A formula's values at fixed arguments, which pins its meaning along with its name."""
    for arguments in ([1.3 + 0.2 * n for n in range(len(names))], range(2, 2 + len(names))):
        try:
            with np.errstate(all="ignore"):
                values = np.ravel(function(**dict(zip(names, arguments, strict=True))))
            return [[float(each.real), float(each.imag)] for each in values]
        except TypeError:  # A count must be whole.
            continue
    raise AssertionError(f"{function.__name__} takes neither sample")


def commands():
    """Each command's flags and positional arguments."""
    with mock.patch.object(argparse.ArgumentParser, "parse_args", autospec=True) as parse:
        parse.return_value = argparse.Namespace(run=lambda arguments: 0)
        cli.main([])
    (chooser,) = parse.call_args.args[0]._subparsers._group_actions
    return {
        name: [flag for each in parser._actions for flag in each.option_strings or [each.dest]]
        for name, parser in chooser.choices.items()
    }


def key_paths(value, prefix=""):
    """The dotted keys of a JSON value."""
    if isinstance(value, list):
        return {path for item in value for path in key_paths(item, prefix)}
    if not isinstance(value, dict):
        return set()
    inner = (key_paths(item, f"{prefix}{key}.") for key, item in value.items())
    return {prefix + key for key in value}.union(*inner)


def solved(kind):
    """The released starter case of a kind."""
    return spanbook.solve(DATA / f"{kind}.toml")


def anchors(page):
    """The addresses within a built page, without those that Sphinx makes up at each build."""
    article = page.read_text(encoding="utf-8").partition("<article")[2].partition("</article>")[0]
    found = re.findall(r'<[a-z][^<>]*\sid="([^"]+)"', article)
    return {name for name in found if not re.fullmatch(r"id\d+|equation-.*", name)}
