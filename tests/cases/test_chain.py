import pytest

from spanbook.cases import kinds
from spanbook.cli import main

EXAMPLE = kinds.example("chain").read_text(encoding="utf-8")


@pytest.fixture
def solve(tmp_path, capsys):
    def run(*replacements):
        text = EXAMPLE
        for old, new in replacements:
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "case.toml").write_text(text, encoding="utf-8")
        assert main(["solve", str(tmp_path / "case.toml")]) == 0
        return capsys.readouterr().out

    return run


def test_the_example_s_optional_posts_put_the_arch_under_the_deck(solve):
    assert "above the beam" in solve()
    deck_arch = solve(
        ("# post_lengths", "post_lengths"), ('anchorage = "beam"', 'anchorage = "Ground"')
    )
    assert "below the beam" in deck_arch and "anchors" in deck_arch


def test_the_example_s_optional_ordinates_replace_the_rise(solve):
    assert solve(("# ordinates", "ordinates"), ('rise = "4 m"', "")) != solve()


def test_a_long_chain_is_summarised_by_its_extreme_forces(solve):
    summary = solve(("panels = 6", "panels = 5000"))
    assert "least and greatest" in summary and len(summary.splitlines()) < 50


def test_the_example_s_optional_stages_sections_and_vehicle_are_all_reported(solve):
    lines = ("section_beam", "strength", "prestress", "points", "[[loads_before]]", "[[vehicles]]")
    lines += ('intensity = "1 kN/m"', "case =", "axles", "spacings")
    sizes = ('area_beam = "150 cm^2"', 'I_beam = "120000 cm^4"')
    summary = solve(*((f"# {line}", line) for line in lines), *((size, "") for size in sizes))
    for part in (
        "Chosen points",
        "traffic heading",
        "stresses, in the envelope",
        "Passes strength",
    ):
        assert part in summary
    assert "carries loads_before" in summary and "The prestress is" in summary
