"""The arrays that the plate modules pass to one another. A point (x, y) is held as x + iy."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating]
Points = NDArray[np.complexfloating]


class Field(NamedTuple):
    """A deflection w with w_x + i w_y, w_xx + w_yy, and w_xx - w_yy + 2i w_xy, at some points."""

    value: Floats
    gradient: Points
    laplacian: Floats
    deviator: Points
