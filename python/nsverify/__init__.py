"""Orders of convergence and manufactured flows for pytest. The program `nsverify` does the work."""

from ._orders import OrderFailed, OrderInconclusive, assert_order
from ._problems import Problem
from ._program import InputError

__all__ = ["InputError", "OrderFailed", "OrderInconclusive", "Problem", "assert_order"]
