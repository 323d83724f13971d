"""Commands on a terminal that has only ASCII."""

import io
import sys

import pytest

from spanbook.cases import kinds
from spanbook.cli import main, terminal


def attach(monkeypatch, encoding="ascii"):
    streams = [io.TextIOWrapper(io.BytesIO(), encoding, write_through=True) for _ in range(2)]
    monkeypatch.setattr(sys, "stdout", streams[0])
    monkeypatch.setattr(sys, "stderr", streams[1])
    return lambda: "".join(stream.buffer.getvalue().decode(encoding) for stream in streams)


@pytest.mark.parametrize(
    "encoding, text, shown",
    [
        ("ascii", "5 kN·m, ψ ≤ 1.2×10⁻³, Δ, 60°", "5 kN.m, psi <= 1.2x10^-3, Delta, 60 deg"),
        ("ascii", "8 cm⁴, L², 6½ in", "8 cm4, L^2, 6 1/2 in"),
        ("ascii", "Zoë “Иванова” \udcff", 'Zoe "Ivanova" ?'),
        ("cp1252", "Zoë: kN·m, λ", "Zoë: kN·m, lambda"),
        ("utf-8", "kN·m, ψ", "kN·m, ψ"),
    ],
)
def test_only_what_is_lacking_is_spelt_out(monkeypatch, encoding, text, shown):
    written = attach(monkeypatch, encoding)
    terminal.spell_out_what_is_lacking()
    sys.stdout.write(text)
    assert written() == shown


@pytest.mark.parametrize(
    "arguments, status, shown",
    [
        (["solve", str(kinds.example("beam"))], 0, "kN.m"),
        (["solve", "ψ.toml"], 2, "cannot read psi.toml"),
        (["audit"], 0, "Causes in"),
    ],
)
def test_commands(monkeypatch, arguments, status, shown):
    written = attach(monkeypatch)
    assert main(arguments) == status
    assert shown in written() and "?" not in written()
