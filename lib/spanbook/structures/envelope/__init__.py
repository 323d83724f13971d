"""Load cases, combinations, patterns, vehicles and influence lines, for any linear structure."""

from spanbook.structures.envelope.cases import Combination, Vehicle, check_cases
from spanbook.structures.envelope.linear import Linear, Response
from spanbook.structures.envelope.result import Envelope, Worst

__all__ = ["Combination", "Envelope", "Linear", "Response", "Vehicle", "Worst", "check_cases"]
