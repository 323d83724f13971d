"""The same plate in scikit-fem: quartic triangles on a mesh graded toward the blunt corners.

The plate equation is split into two of second order, -∇²m = q and -D∇²w = m. On a convex polygon
that is exact for hinged edges, and for clamped ones it is the mixed method of Ciarlet and Raviart.
"""

import numpy as np
import skfem
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import bmat
from scipy.sparse.linalg import splu
from scipy.spatial import Delaunay
from skfem.models.poisson import laplace, mass, unit_load

from spanbook.structures.plate import Plate


class FiniteElementPlate:
    """A solved mesh: `divisions` elements to a side, halved `halvings` times at blunt corners."""

    def __init__(self, plate: Plate, divisions: int = 10, halvings: int = 3) -> None:
        self._plate = plate
        self._size, self._origin = plate.width, np.mean(plate.vertices, axis=0)
        corners = (plate.vertices - self._origin) / self._size
        self._basis = basis = skfem.Basis(_mesh(corners, divisions, halvings), skfem.ElementTriP4())
        stiffness, products = laplace.assemble(basis), mass.assemble(basis)
        inner = basis.complement_dofs(basis.get_dofs())
        load = unit_load.assemble(basis)[inner]
        moment, deflection = np.zeros((2, basis.N))
        if plate.edges == "hinged":
            factors = splu(
                stiffness[inner][:, inner].tocsc(),
                permc_spec="MMD_AT_PLUS_A",
                options={"SymmetricMode": True},
            )
            moment[inner] = factors.solve(load)
            deflection[inner] = factors.solve((products @ moment)[inner])
        else:
            system = bmat([[-products, stiffness[:, inner]], [stiffness[inner], None]], "csc")
            solution = splu(system).solve(np.concatenate([np.zeros(basis.N), load]))
            moment, deflection[inner] = solution[: basis.N], solution[basis.N :]
        self._moment = moment * plate.load * self._size**2
        self._deflection = deflection * plate.load * self._size**4 / plate.rigidity

    def deflection(self, x: ArrayLike, y: ArrayLike) -> NDArray[np.float64]:
        """The deflection at points of the plate."""
        return self._probe(self._deflection, x, y)

    def moment_sum(self, x: ArrayLike, y: ArrayLike) -> NDArray[np.float64]:
        """(Mx + My) / (1 + ν), which on a clamped edge is the moment across it."""
        return self._probe(self._moment, x, y)

    def stress(self, x: float, y: float) -> float:
        """The principal stress at a point, from a polynomial through the nodes around it.

        That is far more accurate than differentiating one element twice.
        """
        plate = self._plate
        offsets = self._basis.doflocs.T * self._size + self._origin - (x, y)
        near = np.argsort(np.hypot(*offsets.T))[:120]
        reach = np.abs(offsets[near]).max()
        u, v = offsets[near].T[..., None] / reach
        total, of_v = np.tril_indices(8)
        terms = np.linalg.lstsq(u ** (total - of_v) * v**of_v, self._deflection[near])[0]
        xx, xy, yy = terms[3:6] * (2, 1, 2) / reach**2
        mean, radius = abs(xx + yy) / 2, np.hypot((xx - yy) / 2, xy)
        moment = plate.rigidity * ((1 + plate.poisson) * mean + (1 - plate.poisson) * radius)
        return float(6 * moment / plate.thickness**2)

    def _probe(self, nodal: NDArray, x: ArrayLike, y: ArrayLike) -> NDArray[np.float64]:
        points = (np.reshape([x, y], (2, -1)) - self._origin[:, None]) / self._size
        return (self._basis.probes(points) @ nodal).reshape(np.shape(x))


def _mesh(corners: NDArray, divisions: int, halvings: int) -> skfem.MeshTri:
    """Triangulate the corners, cut each triangle into similar ones, and refine blunt corners."""
    row, place = np.tril_indices(divisions + 1)
    above = np.flatnonzero(row < divisions)
    below = above + row[above] + 1
    inverted = np.array([above, below + 1, above + 1])[:, place[above] < row[above]]
    pattern = np.hstack([[above, below, below + 1], inverted])
    shares = np.array([divisions - row, row - place, place]) / divisions

    z = corners @ [1, 1j]
    coarse = z[Delaunay(corners).simplices]
    # Two triangles compute a node that they share from the same two products, so it matches.
    points = (coarse[:, :, None] * shares).sum(axis=1).ravel()
    nodes, merged = np.unique(points, return_inverse=True)
    triangles = merged[np.hstack([pattern + len(row) * each for each in range(len(coarse))])]
    mesh = skfem.MeshTri(np.array([nodes.real, nodes.imag]), np.ascontiguousarray(triangles))

    blunt = ((np.roll(z, 1) - z) * (np.roll(z, -1) - z).conj()).real < 1e-9
    at_blunt = np.flatnonzero(np.isin(nodes, z[blunt]))
    for _ in range(halvings if blunt.any() else 0):
        mesh = mesh.refined(np.flatnonzero(np.isin(mesh.t, at_blunt).any(axis=0)))
    return mesh
