"""Section tables in the layouts of their publishers, each with a row or two of figures."""

import numpy as np
import pytest

from spanbook import solve
from spanbook.cases.sections import Naming, read_sections
from spanbook.errors import InputError

HEB = ("HE 200 B", 61.3, 5696, 569.6)
UB = ("305x165x40", 40.3, 8503, 560)
W12 = ("W12X26", 26 * 1.48816, 204 * 2.54**4, 33.4 * 2.54**3)
GOST = ("20", 21.0, 1840, 184)
AISC = "Type,EDI_Std_Nomenclature,AISC_Manual_Label,T_F,W,A,d,h,Ix,Zx,Sx,rx,Iy,Zy,Sy,Iz,Sz,J,Cw,H"
AISC_ROW = "W,W12X26,W12X26,F,26,7.65,12.2,–,204,37.2,33.4,5.17,17.3,8.17,5.34,–,–,0.3,607,–"
METRIC = "EDI_Std_Nomenclature,AISC_Manual_Label,W,A,d,Ix,Zx,Sx"
METRIC_ROW = "W310X38.7,W310X38.7,38.7,4940,310,84.9,610,547"

PUBLISHED = {
    "eurocode": (
        "Section,G (kg/m),Iy (cm4),Wel.y (cm3),Wpl.y (cm3),Iz (cm4)\n"
        "HE 200 B,61.3,5696,569.6,642.5,2003",
        HEB,
    ),
    "eurocode, scaled, in three rows": (
        "European wide flange beams\n"
        "Designation;;Dimensions;;;strong axis y-y;;;;;weak axis z-z;;;\n"
        ";G;h;d;A;Iy;Wel,y;Wpl,y;iy;Avz;Iz;Wel,z;It;Iw\n"
        ";kg/m;mm;mm;mm² x10²;mm⁴ x10⁴;mm³ x10³;mm³ x10³;mm x10;mm² x10²;mm⁴ x10⁴;mm³ x10³;"
        "mm⁴ x10⁴;mm⁶ x10⁹\n"
        "HE 200 B;61,3;200;134;78,1;5.696;569,6;642,5;8,54;24,83;2.003;200,3;59,28;171,1",
        HEB,
    ),
    "eurocode, described": (
        "Profile,Weight m [kg/m],Second moment of area Iy [×106 mm4],Radius of gyration iy [mm],"
        '"Elastic section modulus Wel,y [×103 mm3]","Plastic section modulus Wpl,y [×103 mm3]",'
        "Second moment of area Iz [×106 mm4],Torsion constant IT [×103 mm4]\n"
        "HE 200 B,61.3,56.96,85.4,569.6,642.5,20.03,595.9",
        HEB,
    ),
    "eurocode, with scales apart from their units": (
        "Désignation Designation Bezeichnung,G,A,Iy,Wel.y,Wpl.y,Iz\n"
        ",kg/m,mm²,mm⁴,mm³,mm³,mm⁴\n,,x10²,x10⁴,x10³,x10³,x10⁴\n"
        "HE 200 B,61.3,78.1,5696,569.6,642.5,2003",
        HEB,
    ),
    "scales before and after brackets": (
        "name,mass (kg/m),Ix/10^6 (mm4),Wx (mm3) x10^3\nHE 200 B,61.3,56.96,569.6",
        HEB,
    ),
    "x along the member": (
        "name,A_cm2,Ix_cm4,Iy_cm4,Iz_cm4,Wy_cm3,Wz_cm3\nHE 200 B,78.09,59.3,5696,2003,569.6,200",
        HEB,
    ),
    "z the strong axis": (
        "name,M (kg/m),Iyy (cm4),Izz (cm4),Zey (cm3),Zez (cm3),Zpz (cm3)\n"
        "HE 200 B,61.3,2003,5696,200,569.6,642.5",
        HEB,
    ),
    "british": (
        'Section,Mass (kg/m),Ix (cm4),Zx (cm3),Sx (cm3)\n305x165x40,40.3,"8,503",560,623',
        UB,
    ),
    "british, in words": (
        "Universal beams\n\n"
        "Section designation,,Mass per metre,Second moment of area,,Radius of gyration,,"
        "Elastic modulus,,Plastic modulus,,Warping constant,Area of section\n"
        ",,,Axis y-y,Axis z-z,Axis y-y,Axis z-z,Axis y-y,Axis z-z,Axis y-y,Axis z-z,Iw,A\n"
        ",,kg/m,cm4,cm4,cm,cm,cm3,cm3,cm3,cm3,dm6,cm2\n"
        "305 x 165,x 46,46.1,9899,896,13.0,3.90,646,108,720,166,0.195,58.7\n"
        ",x 40,40.3,8503,764,12.9,3.86,560,92.6,623,142,0.164,51.3",
        ("305 x 165 x 40", *UB[1:]),
    ),
    "aisc": (f"{AISC},{METRIC}\n{AISC_ROW},{METRIC_ROW}", W12),
    "aisc, metric": (f"{METRIC}\n{METRIC_ROW}", ("W310X38.7", *W12[1:])),
    "aisc, with units": (
        "Shape,W (lb/ft),Ix (in.4),Sx (in.3),Zx (in.3),Iy (in.4)\nW12X26,26,204,33.4,37.2,17.3",
        W12,
    ),
    "gost": (
        "Номер двутавра;h, мм;s, мм;Площадь сечения, см²;Масса 1 м, кг;Iх, см⁴;Wх, см³;iх, см;"
        "Sх, см³;Iу, см⁴;Wу, см³\n1;2;3;4;5;6;7;8;9;10;11\n"
        "20;200;5,2;26,8;21,0;1840;184;8,28;104;115;23,1",
        GOST,
    ),
    "gost, in latin": ("No,mass (kg/m),Jx (cm4),Wx (cm3),Sx (cm3)\n20,21,1840,184,104", GOST),
    "australian": (
        "Designation,,Depth of Section,Gross Area,About x-axis,,,,,About y-axis,\n"
        ",,d,Ag,Ix,Zx,Sx,Zex,rx,Iy,Zy\n"
        ",kg/m,mm,mm²,10⁶mm⁴,10³mm³,10³mm³,10³mm³,mm,10⁶mm⁴,10³mm³\n"
        "310 UB,46.2,307,5930,100,654,729,729,130,9.01,109\n"
        ",40.4,304,5210,86.4,569,633,500,129,7.65,92.7",
        ("310 UB 40.4", 40.4, 8640, 569),
    ),
    "a tee, whose plastic modulus is 1.8 times the elastic": (
        "Shape,Weight (plf),Ix (in4),Zx (in3),Sx (in3)\nWT6X13,13,11.7,4.2,2.4",
        ("WT6X13", 13 * 1.48816, 11.7 * 2.54**4, 2.4 * 2.54**3),
    ),
}


@pytest.fixture
def read(tmp_path):
    def read(text, **told):
        (tmp_path / "t.csv").write_text(text, encoding="utf-8")
        return read_sections(tmp_path / "t.csv", Naming(**told), read.warnings.append)[-1]

    read.warnings = []
    return read


@pytest.mark.parametrize("layout", PUBLISHED)
def test_a_published_table_gives_the_elastic_modulus_about_the_strong_axis(read, layout):
    text, (name, *figures) = PUBLISHED[layout]
    section = read(text)
    assert (section.name, section.caution, read.warnings) == (name, "", [])
    assert [section.mass, 1e8 * section.I, 1e6 * section.W] == pytest.approx(figures, rel=1e-3)


@pytest.mark.parametrize("moduli", ["Zx,Sx", "Sx,Zx", "Wpl,Wel", "Wx,Zx"])
def test_the_values_and_not_the_letters_tell_the_elastic_modulus(read, moduli):
    for figures in ("560,623", "623,560"):
        text = f"name,mass,I,{moduli}\n,kg/m,cm4,cm3,cm3\nUB,40.3,8503,{figures}"
        assert read(text).W == 560e-6


@pytest.mark.parametrize(
    "columns, figures, W, caution",
    [
        ("Sx (cm3)", "623", 623 / 1.55, "is the plastic modulus, so W is that over 1.55"),
        ("Zx (cm3)", "623", 623 / 1.55, "is the plastic modulus, so W is that over 1.55"),
        ("Sx (cm3)", "560", 560, "tables differ"),
        ("Sx (cm3),D (mm)", "623,303.4", 560.5, "W is 2 I over the depth"),
        ("Wpl (cm3),h (mm)", "623,303.4", 560.5, "W is 2 I over the depth"),
        ("Sx (cm3),D (mm)", "560,303.4", 560, ""),
    ],
)
def test_a_lone_modulus_is_tested_against_the_other_figures(read, columns, figures, W, caution):
    section = read(f"name,mass (kg/m),Ix (cm4),{columns}\nUB,40.3,8503,{figures}")
    assert pytest.approx(W, rel=1e-4) == 1e6 * section.W
    assert caution in section.caution and bool(caution) == bool(section.caution)


def plates(*parts):
    """Area, I, elastic and plastic modulus, and depth of a stack of (width, height) plates."""
    slices = 2000
    areas = np.repeat([width * height / slices for width, height in parts], slices)
    heights = np.repeat([height / slices for _, height in parts], slices)
    y, depth = heights.cumsum() - heights / 2, heights.sum()
    centroid = np.average(y, weights=areas)
    halving = y[np.searchsorted(areas.cumsum(), areas.sum() / 2)]
    I = areas @ (y - centroid) ** 2
    return areas.sum(), I, I / max(centroid, depth - centroid), areas @ abs(y - halving), depth


@pytest.mark.parametrize("has_depth", [False, True])
@pytest.mark.parametrize(
    "parts",
    [
        [(165, 10), (6, 283), (165, 10)],
        [(455, 125), (78, 320), (455, 125)],
        [(100, 5), (10, 290), (100, 5)],
        [(20, 200)],
        [(6, 145), (165, 10)],
        [(70, 7), (7, 63)],
    ],
    ids=["beam", "heavy column", "deep tube", "flat bar", "tee", "angle"],
)
def test_a_lone_plastic_column_never_overstates_the_elastic_modulus(read, parts, has_depth):
    beams = [plates((b, 10), (6, 280), (b, 10)) for b in (150, 200)]
    lines = ["name,A (mm2),Ix (mm4),Sx (mm3)" + has_depth * ",h (mm)"]
    for name, (area, I, _, plastic, depth) in zip("abc", [*beams, plates(*parts)], strict=True):
        lines.append(f"{name},{area:.1f},{I:.0f},{plastic:.0f}" + has_depth * f",{depth:.0f}")
    section = read("\n".join(lines))
    assert 0.65 < 1e9 * section.W / plates(*parts)[2] < 1.001
    assert "plastic" in section.caution


def test_what_cannot_be_told_is_refused_or_doubted(read):
    with pytest.raises(InputError, match="is the plastic modulus"):
        read("name,mass (kg/m),I (cm4),Wpl (cm3)\nUB,40.3,8503,623")
    assert "strong axis" in read("name,G (kg/m),Iy (cm4),Wy (cm3)\nUB,40.3,8503,560").caution


def test_totals_and_notes_are_left_out_with_a_warning(read):
    text = "name,mass (kg/m),I (cm4),W (cm3)\nUB,40.3,8503,560\nTotal,40.3,8503,560\nSource: a mill"
    assert read(text).name == "UB"
    assert [each[:12] for each in read.warnings] == ["t.csv: row 3", "t.csv: row 4"]


def test_columns_and_units_can_be_named_in_the_case(tmp_path):
    (tmp_path / "t.csv").write_text("Tavara,Paino,Jäyhyys,Taivutus\nUB,40.3,85.03,560", "utf-8")
    case = tmp_path / "floor.toml"
    text = 'kind="cage"\nlength="4 m"\nwidth="4 m"\nload="5 kPa"\nshapes="rectangle"\n'
    text += 'girder_spacings="2 m"\ncell_areas="2 m2"\ngirder_file="t.csv"\n'
    for remedy, keys in {
        "girder_columns": 'girder_columns={name="Tavara", mass="paino", I="Jäyhyys", W="D"}\n',
        "girder_units": 'girder_units={mass="kg/m", I="10^6 mm4", W="cm3"}\n',
    }.items():
        case.write_text(text, "utf-8")
        with pytest.raises(InputError, match=remedy):
            solve(case)
        text += keys
    case.write_text(text, "utf-8")
    (section,) = solve(case).structure.girder_sections
    assert (section.name, section.mass, section.I, section.W) == ("UB", 40.3, 8503e-8, 560e-6)
