"""A simply supported beam stiffened by a hinge-rod chain, in first-order theory."""

from spanbook.structures.chain.model import Chain
from spanbook.structures.chain.result import ChainResult

__all__ = ["Chain", "ChainResult"]
