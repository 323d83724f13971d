"""Formulas generated from the notebooks by `spanbook derive`, one module per chapter."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Real: TypeAlias = float | NDArray[np.floating]
