from pathlib import Path

import numpy as np
import pytest

import nsverify


def test_a_problem_file_has_its_closed_forms_on_arrays(tmp_path: Path) -> None:
    file = tmp_path / "a shear.toml"
    file.write_text(
        "equations = 'boussinesq'\nparameters = { kappa = 3, buoyancy = 0 }\ndomain.box = [[0, 1], [0, 1]]\n"
        "solution = { velocity = ['t*y^2', 0], pressure = 'x', temperature = 'x^2' }\n"
    )
    flow = nsverify.Problem(file, viscosity=0.25)
    x, y, t = np.linspace(0, 1, 3)[:, None], np.linspace(0, 1, 4), 2
    zero = np.zeros((3, 4))
    np.testing.assert_allclose(flow.velocity(x, y, t), [t * y**2 + zero, zero])
    np.testing.assert_allclose(flow.pressure(x, y, t), x + zero)
    np.testing.assert_allclose(flow.forcing(x, y, t), [y**2 - 2 * 0.25 * t + 1 + zero, zero], atol=1e-14)
    np.testing.assert_allclose(flow.temperature_forcing(x, y, t), 2 * x * t * y**2 - 6)
    assert flow.velocity(0.5, 0.5, 1).tolist() == [0.25, 0]


def test_a_rank_without_points_gets_an_empty_array_of_the_right_shape() -> None:
    flow = nsverify.Problem("helical-wave", viscosity=1)
    assert flow.velocity([], [], [], 0).shape == (3, 0)
    assert flow.pressure([], [], [], 0).shape == (0,)


def test_what_a_problem_lacks_is_said() -> None:
    with pytest.raises(nsverify.InputError, match="taylor-green"):
        nsverify.Problem("taylor-gren", viscosity=1)
    with pytest.raises(AttributeError, match="only for forcing"):
        nsverify.Problem("cavity", viscosity=1).velocity
    with pytest.raises(TypeError, match="x, y, t"):
        nsverify.Problem("taylor-green", viscosity=1).velocity(0, 0)
