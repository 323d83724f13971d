from dataclasses import replace

from spanbook.papers import ridge as paper
from spanbook.structures.loads import Force
from spanbook.structures.ridge import Ridge

PAGE = "notebooks/ridge"
ELASTIC, PRESCRIBED = 1, 2


def library(values, drawn):
    roof = Ridge(**paper.roof("cabana"))
    roof = replace(
        roof,
        roof_load=roof.roof_load * values["G"] / roof.rafter_force,
        post_stiffness=values["k"] if values["mode"] == ELASTIC else None,
    )
    beam, posts = roof.beam((values["b"], values["h"]), values["s"]), roof.posts_at(values["s"])
    result = beam.solve()
    total, force = result.reactions.sum(), result.reactions[1]
    if values["mode"] == PRESCRIBED:
        force = total / 2
        loads = [*beam.loads, *(Force(-force, at) for at in posts)]
        result = replace(beam, supports=(), loads=loads).solve()
    return {
        "force": force / 1e3,
        "share": 200 * force / total,
        "middle": 1e3 * result.deflection(roof.length / 2),
        "end_moment": result.moment(0),
        "shape.y": 1e3 * result.deflection(drawn["shape"][..., 0]),
        "posts.x": [[at, at] for at in posts],
    }
