"""Case files for cages, and a user's catalogue of sections."""

import pytest

from spanbook.cases.case import read_case
from spanbook.cases.sections import read_sections
from spanbook.errors import InputError

HEADER = "name,mass (kg/m),I (cm4),W (cm3)\n"
ROW = "HE 200 A,42.3,3692,388.6\n"
FLOOR = 'kind = "cage"\nlength = "12 m"\nwidth = "6 m"\nload = "5 kPa"\n'


@pytest.fixture
def saved(tmp_path):
    def save(text, name="stock.csv", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (HEADER + ROW, "utf-8-sig"),
        (HEADER + ROW + ROW, "utf-16"),
        (HEADER + '"HE\u00a0200\n\x1b A",42.3,3692,388.6\n', "utf-8"),
        ("name,mass,I,W\n-,kg/m,[cm4],cm3\n" + ROW, "utf-8"),
        ("Stock\r\n\r\nName;Mass [kg/m];Ix, cm⁴;Wx, cm³\r\nHE 200 A;42,3;3692;388,6\r\n", "utf-8"),
        ("W_cm3\th_mm\tIx_cm4\tmass_kg_m\tnumber\n388.6\t190\t3692\t42.3\tHE 200 A\n", "ascii"),
        ("name,mass (t/m),I,W\n,,cm**4,cm3\nHE 200 A,0.0423,3692,388.6\n", "utf-8"),
        ("section,A,I,W\nHE 200 A,53.885 cm²,36.92e6 mm4,388.6 cm³\n", "cp1252"),
    ],
)
def test_a_catalogue_as_people_save_it(saved, text, encoding):
    (section,) = read_sections(saved(text, encoding=encoding))
    assert section.name == "HE 200 A"
    assert (section.mass, section.I, section.W) == pytest.approx((42.3, 3692e-8, 388.6e-6), 1e-4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER, "must list 1 to"),
        (HEADER.replace("I (", "It (") + ROW, "no column for I"),
        ("name,mass (kg/m),I,W (cm3)\n" + ROW, "no unit for the column 'I'"),
        (HEADER.replace("cm4", "cm3") + ROW, "second moment"),
        (HEADER.replace("cm4", "mm4") + ROW, "row 2: no steel section has this"),
        (HEADER + "HE 200 A,42.3,3.692,388.6\n", "Check their units and decimal marks"),
        (HEADER + ROW + "B,42,3,3692,388.6\n", "row 3: it has 5 cells"),
        (HEADER + "B,-42.3,3692,388.6\n", "row 2: mass .kg/m.: must be positive"),
        (HEADER + "B,42.3,3692,\n", "row 2: W is empty"),
        (HEADER + ",42.3,3692,388.6\n", "row 2: a section's name"),
        (HEADER + ROW + ROW.replace("42.3", "43"), "row 3: 'HE 200 A' was listed before"),
        ("name,mass (kg/m),I (cm4),Ix (cm4),W (cm3)\nB,1,1,2,1\n", "both give I"),
    ],
)
def test_a_faulty_catalogue_is_refused_by_row(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_sections(saved(text))


def test_a_file_replaces_the_default_catalogues_and_joins_named_ones(saved):
    saved(HEADER + ROW)
    keys = 'girder_file = "stock.csv"\njoist_file = "stock.csv"\njoist_sections = "UPN 80"\n'
    one = 'shapes = "Rectangle"\ngirder_spacings = "2 m"\ncell_areas = ["2 m2"]\n'
    cage = read_case(saved(FLOOR + keys + one, "floor.toml")).structure
    assert [section.name for section in cage.girder_sections] == ["HE 200 A"]
    assert [section.name for section in cage.joist_sections] == ["UPN 80", "HE 200 A"]
    summary = cage.solve().summary()
    assert (summary["girders"]["section"], summary["joists"]["section"]) == ("HE 200 A", "UPN 80")


def test_a_missing_file_names_its_key(saved):
    with pytest.raises(InputError, match="joist_file: .*nowhere.csv"):
        read_case(saved(FLOOR + 'joist_file = "nowhere.csv"\n', "floor.toml"))


@pytest.mark.parametrize("angle", ["60 deg", "60°", "1.0471975512 rad"])
def test_angles(saved, angle):
    cage = read_case(saved(f'{FLOOR}angles = "{angle}"\n', "floor.toml")).structure
    assert cage.angles == pytest.approx((1.0471975512,))
