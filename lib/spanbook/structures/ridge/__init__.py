"""A timber ridge beam on king posts: the lightest section, and the best spacing of its posts."""

from spanbook.structures.ridge.model import Ridge
from spanbook.structures.ridge.result import RidgeResult
from spanbook.structures.ridge.trial import Trial

__all__ = ["Ridge", "RidgeResult", "Trial"]
