"""The verdict of `nsverify rates` as an assertion."""

import os
from collections.abc import Iterable
from typing import Optional, SupportsFloat, Union

from . import _program


class OrderFailed(AssertionError):
    """The errors fall more slowly than the expected order."""


class OrderInconclusive(AssertionError):
    """The levels show neither that the order holds nor that it fails."""


def assert_order(
    h: Iterable[SupportsFloat],
    errors: Iterable[SupportsFloat],
    order: Union[float, str],
    *,
    tolerance: Optional[float] = None,
    floor: Optional[float] = None,
    out: Union[str, os.PathLike[str], None] = None,
) -> None:
    """Raises an AssertionError with the table of rates and the reason, unless the errors have this order in h.

    `h` holds each level's mesh size or time step. The other arguments are the options of `nsverify rates`, with
    `order` for `--expect`.
    """
    __tracebackhide__ = True  # pytest then points at the caller.
    sizes, values = [float(size) for size in h], [float(error) for error in errors]
    if len(sizes) != len(values):
        raise _program.InputError(f"There are {len(sizes)} sizes and {len(values)} errors.")
    table = "h,error\n" + "".join(f"{size!r},{value!r}\n" for size, value in zip(sizes, values))
    options = {"size": "h", "errors": "error", "expect": order, "tolerance": tolerance, "floor": floor, "out": out}
    done = _program.run(["rates", "-", *(f"--{k}={v}" for k, v in options.items() if v is not None)], table)
    if done.returncode != _program.PASS:
        raise (OrderFailed if done.returncode == _program.FAIL else OrderInconclusive)(done.stdout + done.stderr)
