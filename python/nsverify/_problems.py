"""The formulas of `nsverify forcing` as NumPy functions."""

import ast
import inspect
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Union

from . import _program

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import ArrayLike, NDArray


class Field:
    """A function of the coordinates and the time, which may be arrays that broadcast together.

    A vector's components run along the first axis of the result, as DOLFINx's `interpolate` wants them.
    """

    def __init__(self, name: str, at_point: Callable[..., Any], viscosity: float, is_vector: bool) -> None:
        self._name = name
        self._at_point = at_point
        self._viscosity = viscosity
        self._is_vector = is_vector
        self._variables = list(inspect.signature(at_point).parameters)[:-1]

    def __call__(self, *coordinates_and_time: "ArrayLike") -> "NDArray[float64]":
        import numpy  # `assert_order` works without it.

        if len(coordinates_and_time) != len(self._variables):
            raise TypeError(f"{self._name} takes the arguments {', '.join(self._variables)}.")
        arrays = numpy.broadcast_arrays(*coordinates_and_time)
        points = zip(*(array.ravel().tolist() for array in arrays))
        values = numpy.array([self._at_point(*point, self._viscosity) for point in points], dtype=float)
        components = (len(self._variables) - 1,) if self._is_vector else ()
        return values.T.reshape(components + arrays[0].shape)


def _returns_tuple(function: ast.FunctionDef) -> bool:
    last = function.body[-1]
    return isinstance(last, ast.Return) and isinstance(last.value, ast.Tuple)


class Problem:
    """A built-in problem or a problem file, named as for `--problem`, at one viscosity.

    Its attributes are `velocity`, `pressure` and `forcing`. A further field adds two, such as `temperature` and
    `temperature_forcing`. Each is called as `velocity(x, y, t)`, or `velocity(x, y, z, t)` in 3D.
    """

    def __init__(self, name: Union[str, os.PathLike[str]], viscosity: float) -> None:
        done = _program.run(["forcing", "--language=python", "--", os.fspath(name)])
        if done.returncode != _program.PASS:
            raise RuntimeError(done.stderr)
        printed: dict[str, Any] = {}
        exec(done.stdout, printed)
        self._fields = {
            node.name: Field(node.name, printed[node.name], viscosity, _returns_tuple(node))
            for node in ast.parse(done.stdout).body
            if isinstance(node, ast.FunctionDef)
        }

    def __getattr__(self, name: str) -> Field:
        fields: dict[str, Field] = vars(self).get("_fields", {})
        if name not in fields:
            raise AttributeError(f"The problem has no formula for {name!r}, but only for {', '.join(fields)}.")
        return fields[name]
