"""Crank-Nicolson and central differences for u_t = u_xx / 10 on (0, 1), up to t = 1.

nsverify external 'python3 examples/external/heat.py {cells} {steps}' --cells 8,16,32,64 --dt h --expect 2
"""

import math
import sys

DIFFUSIVITY = 0.1


def exact(x: float, t: float) -> float:
    return math.exp(-DIFFUSIVITY * math.pi**2 * t) * math.sin(math.pi * x)


def advance(u: list[float], r: float) -> list[float]:
    """Solves (1 - r D) new = (1 + r D) u by the Thomas algorithm, with D the second difference."""
    new = [0.0] * len(u)
    upper = [0.0] * len(u)
    for i in range(1, len(u) - 1):
        pivot = 1 + 2 * r - r * upper[i - 1]
        upper[i] = r / pivot
        new[i] = (u[i] + r * (u[i - 1] - 2 * u[i] + u[i + 1]) + r * new[i - 1]) / pivot
    for i in range(len(u) - 2, 0, -1):
        new[i] += upper[i] * new[i + 1]
    return new


def main(cells: int, steps: int) -> None:
    u = [exact(i / cells, 0) for i in range(cells + 1)]
    for _ in range(steps):
        u = advance(u, DIFFUSIVITY * cells**2 / (2 * steps))
    errors = [abs(value - exact(i / cells, 1)) for i, value in enumerate(u)]
    print(f"L2 error = {math.sqrt(sum(error**2 for error in errors) / cells):.6e}")
    print(f"max error = {max(errors):.6e}")


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]))
