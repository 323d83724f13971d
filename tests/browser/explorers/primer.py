import spanbook

PAGE = "notebooks/primer"


def library(values, drawn):
    L, EI, kappa = values["L"], values["EI"], values["kappa"]
    result = spanbook.Beam(
        length=L,
        E=200e9,
        I=EI / 200e9,
        ends=("pinned", "pinned"),
        loads=[spanbook.Distributed(values["q"])],
        springs=[spanbook.Spring(kappa * 48 * EI / L**3, at=L / 2)] if kappa else [],
    ).solve()
    x = drawn["w"][0, :, 0].clip(0, L)
    return {
        "force": result.reactions[1] / 1e3 if kappa else 0,
        "sag": 1e3 * result.deflection(L / 2),
        "moment": result.moment(L / 2) / 1e3,
        "w.y": 1e3 * result.deflection(x),
        "M.y": result.moment(x) / 1e3,
    }
