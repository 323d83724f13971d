import pytest

from spanbook import Couple, Distributed, Force, InputError, read_case
from spanbook.cases import kinds

GRID = kinds.example("grid").read_text(encoding="utf-8").replace("5 kPa", "5 kN/m²")
BEAM = 'kind="beam"\nlength="6 m"\nE="200 GPa"\nI="4000 cm4"\nends=["Fixed", "PINNED"]\n'


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "case.toml").write_bytes(text.encode(encoding))
        return read_case(tmp_path / "case.toml")

    return read


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_from_windows_reads_the_same(read, encoding):
    assert read(GRID.replace("\n", "\r\n"), encoding) == read(GRID)


@pytest.mark.parametrize("encoding, words", [("cp1251", "Пролёт"), ("cp932", "屋根の計算。")])
def test_comments_may_be_in_any_code_page(read, encoding, words):
    assert read(f"# {words}\n{GRID.replace('²', '2')}", encoding) == read(GRID)


@pytest.mark.parametrize(
    "old, new",
    [
        ('kind = "grid"', 'Kind = " GRID"'),
        ('kind = "grid"', "format = 1\nkind =\u00a0“grid”"),
        ("span_x =", "Span-X ="),
        ("bays_x = 6", 'bays_x = "6"'),
        ("bays_x = 6", "bays_x = 6.0"),
    ],
)
def test_harmless_differences(read, old, new):
    assert old in GRID
    assert read(GRID.replace(old, new)).structure == read(GRID).structure


@pytest.mark.parametrize(
    "old, new, message",
    [
        ("span_y =", "spam_y =", "'spam_y'; did you mean span_y"),
        ("span_y =", "# ", "the key span_y is missing"),
        ("span_y =", "SPAN_X =", "span_x is given twice"),
        ('"24 m"', "24", "span_y: 24 has no unit"),
        ('"24 m"', "24 m", "line 7.*in quotes"),
        ('"24 m"', '"24,000 mm"', "span_y: .*ambiguous"),
        ('"24 m"', '"24 kN"', "span_y: .*wrong dimension"),
        ('"24 m"', '"-24 m"', "span_y must be positive"),
        ('"24 m"', "nan", "span_y: .*not a finite"),
        ('"24 m"', '["24 m"]', "span_y: must be a length"),
        ("bays_x = 6", "bays_x = 6.5", "bays_x: must be a whole number"),
        ("bays_x = 6", "bays_x = true", "bays_x: must be a number"),
        ("bays_x = 6", "bays_x = 1_000_000_000", "bays_x must be between"),
        ("bays_x = 6", "bays_x = " + "9" * 5000, "not valid TOML"),
        ("bays_x = 6", "bays_x = " + "[" * 5000, "not valid TOML"),
        ('kind = "grid"', 'kind = "gird"', "kind: .*did you mean grid"),
        ('kind = "grid"', 'knid = "grid"', "kind is missing.*'knid'"),
        ('kind = "grid"', 'kind = "dome"\nformat = 2', "format 2 is newer"),
        ('kind = "grid"', 'kind = "grid"\nformat = "one"', "format must be"),
        ('"Roof over a hall"', "2026-01-01", "title must be text"),
    ],
    ids=lambda value: value[:30],
)
def test_faults_name_the_key_and_the_cause(read, old, new, message):
    with pytest.raises(InputError, match=f"case.toml: .*{message}"):
        read(GRID.replace(old, new))


def test_several_faults_are_reported_together(read):
    with pytest.raises(InputError, match=r"(?s)span_x: .*\n.*span_y: "):
        read(GRID.replace(' m"', '"'))


def test_loads(read):
    loads = """loads = [
        {force = "5kN", at = "2 m"},
        {couple = "1 kN·m", AT = "6000 mm"},
        {intensity = "1 kN/m", from = "1 m", to = "3 m", intensity_end = "0 kN/m"},
    ]"""
    beam = read(BEAM + loads).structure
    assert beam.ends == ("fixed", "pinned")
    assert beam.loads == (Force(5e3, 2), Couple(1e3, 6), Distributed(1e3, 1, 3, 0))


@pytest.mark.parametrize(
    "load, message",
    [
        ('force = "1 kN"', "loads.2: a force needs the key at"),
        ('at = "1 m"', "loads.2: .*exactly one of"),
        ('intensity = "1 kN/m", at = "1 m"', "loads.2: at does not go with intensity"),
        ('forse = "1 kN"', "loads.2: .*did you mean force"),
        ('intensity = "1 kN/m", to = "1 kN"', "loads.2.to: .*wrong dimension"),
        ('force = "1 kN", at = "7 m"', "2.*at.*off the span"),
    ],
)
def test_faulty_loads(read, load, message):
    with pytest.raises(InputError, match=message):
        read(f'{BEAM}loads = [{{intensity = "1 kN/m"}}, {{{load}}}]')


def test_units_of_display_follow_most_of_the_input(read):
    assert not read(GRID.replace("30 m", "98 ft")).imperial
    assert read(GRID.replace(' m"', ' ft"').replace("cm^4", "in^4")).imperial
