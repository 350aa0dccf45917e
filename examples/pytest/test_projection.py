"""Verifies a small code with pytest: the pressure from a finite-difference projection on a periodic square."""

import numpy as np

import nsverify


def pressure_error(flow: nsverify.Problem, cells: int, t: float = 0.1) -> float:
    """Solves Laplace p = -div(u.grad u) with central differences, for the exact velocity."""
    h = 1 / cells
    x, y = np.meshgrid(np.arange(cells) * h, np.arange(cells) * h, indexing="ij")
    u = flow.velocity(x, y, t)
    gradient = [[(np.roll(u[i], -1, j) - np.roll(u[i], 1, j)) / (2 * h) for j in range(2)] for i in range(2)]
    source = sum(gradient[i][j] * gradient[j][i] for i in range(2) for j in range(2))

    symbol = (2 * np.sin(np.pi * np.arange(cells) * h) / h) ** 2
    minus_laplacian = symbol[:, None] + symbol[None, :]
    minus_laplacian[0, 0] = np.inf  # The pressure's mean is zero.
    p = np.fft.ifft2(np.fft.fft2(source) / minus_laplacian).real
    return float(np.sqrt(np.mean((p - flow.pressure(x, y, t)) ** 2)))


def test_the_pressure_is_of_second_order() -> None:
    flow = nsverify.Problem("taylor-green", viscosity=0.01)
    cells = [16, 32, 64, 128]
    nsverify.assert_order([1 / n for n in cells], [pressure_error(flow, n) for n in cells], 2)
