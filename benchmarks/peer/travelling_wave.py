"""cnle and sav-ddc on the travelling wave, as one would write them in DOLFINx.

The discretisation is nsverify's: P2P1, dt = h/2, T = 1. Each linear system is assembled and factored by MUMPS.
It prints its errors as JSON. Usage: travelling_wave.py SCHEME CELLS VISCOSITY
"""

import json
import math
import sys
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI
from petsc4py import PETSc
from ufl import div, dot, grad, inner

Expression = Any  # UFL has no type annotations

dx = ufl.dx(metadata={"quadrature_degree": 5})  # exact for all of the schemes' forms
dx_data = ufl.dx(metadata={"quadrature_degree": 7})  # for the forcing and the errors
NEWTON_TOLERANCE = 1e-8
MAX_NEWTON_STEPS = 20


class Flow:
    """The spaces, the exact solution and the boundary conditions."""

    def __init__(self, cells: int, viscosity: float) -> None:
        self.mesh = mesh.create_unit_square(MPI.COMM_SELF, cells, cells, diagonal=mesh.DiagonalType.right)
        cell = self.mesh.ufl_cell()
        pair = ufl.MixedElement([ufl.VectorElement("P", cell, 2), ufl.FiniteElement("P", cell, 1)])
        self.space = fem.FunctionSpace(self.mesh, pair)
        self.steps = 2 * cells
        self.nu = fem.Constant(self.mesh, float(viscosity))
        self.dt = fem.Constant(self.mesh, 1 / self.steps)
        self.time = fem.Constant(self.mesh, 0.0)

        velocities, pressures = self.space.sub(0).collapse()[0], self.space.sub(1).collapse()[0]
        facets = mesh.locate_entities_boundary(self.mesh, 1, lambda x: np.full(x.shape[1], True))
        walls = fem.locate_dofs_topological((self.space.sub(0), velocities), 1, facets)
        corner = fem.locate_dofs_geometrical((self.space.sub(1), pressures), lambda x: x[0] + x[1] < 1e-12)
        self.boundary_values = fem.Function(velocities)
        self.conditions = [
            fem.dirichletbc(self.boundary_values, walls, self.space.sub(0)),
            fem.dirichletbc(fem.Function(pressures), corner, self.space.sub(1)),
        ]
        self.move_to(0)

    def move_to(self, t: float) -> None:
        self.time.value = t
        self.boundary_values.interpolate(
            lambda x: math.exp(-t) * np.array([np.cos(2 * np.pi * (x[1] - t)), np.sin(2 * np.pi * (x[0] - t))])
        )

    def exact(self, t: Expression) -> Expression:
        x, y = ufl.SpatialCoordinate(self.mesh)
        return ufl.exp(-t) * ufl.as_vector([ufl.cos(2 * np.pi * (y - t)), ufl.sin(2 * np.pi * (x - t))])

    def forcing(self, time: Expression) -> Expression:
        t = ufl.variable(time)
        u = self.exact(t)
        return ufl.diff(u, t) + dot(grad(u), u) - self.nu * div(grad(u))

    def initial_state(self) -> fem.Function:
        (u, p), (v, q) = ufl.TrialFunctions(self.space), ufl.TestFunctions(self.space)
        state = fem.Function(self.space)
        stokes = (inner(grad(u), grad(v)) - p * div(v) - q * div(u)) * dx
        linear_solver(stokes, inner(grad(self.exact(self.time)), grad(v)) * dx_data, state, self.conditions)()
        return state

    def ends_of_steps(self) -> Iterator[int]:
        for step in range(1, self.steps + 1):
            self.move_to(step / self.steps)
            yield step


def factored(matrix: PETSc.Mat) -> PETSc.KSP:
    """PETSc keeps MUMPS's analysis, and factors again only when the matrix has changed."""
    solver = PETSc.KSP().create(MPI.COMM_SELF)
    solver.setOperators(matrix)
    solver.setType("preonly")
    solver.getPC().setType("lu")
    solver.getPC().setFactorSolverType("mumps")
    solver.setErrorIfNotConverged(True)
    return solver


def linear_solver(lhs: ufl.Form, rhs: ufl.Form, solution: fem.Function, conditions: list[Any]) -> Callable[[], Any]:
    problem = fem.petsc.LinearProblem(
        lhs, rhs, conditions, solution, {"ksp_type": "preonly", "pc_type": "lu", "pc_factor_mat_solver_type": "mumps"}
    )
    return lambda: problem.solve()


def newton_solver(flow: Flow, residual: ufl.Form, state: fem.Function) -> Callable[[], None]:
    """Starts from the last step's solution."""
    problem = fem.petsc.NonlinearProblem(residual, state, flow.conditions)
    matrix, vector = fem.petsc.create_matrix(problem.a), fem.petsc.create_vector(problem.L)
    solver, update = factored(matrix), state.vector.copy()

    def solve() -> None:
        first = 0.0
        for _ in range(MAX_NEWTON_STEPS):
            problem.F(state.vector, vector)
            first = first or vector.norm()
            if vector.norm() <= NEWTON_TOLERANCE * first:
                return
            problem.J(state.vector, matrix)
            solver.solve(vector, update)
            state.vector.axpy(-1, update)
        raise RuntimeError("Newton's method did not converge")

    return solve


def convection(w: Expression, u: Expression, v: Expression) -> Expression:
    return dot(dot(grad(u), w), v) + div(w) * dot(u, v) / 2


def cnle(flow: Flow, new: fem.Function) -> Iterator[None]:
    old, older = new.copy(), new.copy()  # equal at first, so that w = u^0 in step 1
    (u, p), (v, q) = ufl.TrialFunctions(flow.space), ufl.TestFunctions(flow.space)
    u_old = ufl.split(old)[0]
    w, mean = 1.5 * u_old - 0.5 * ufl.split(older)[0], (u + u_old) / 2
    form = (
        dot(u - u_old, v) / flow.dt
        + flow.nu * inner(grad(mean), grad(v))
        + convection(w, mean, v)
        - p * div(v)
        - q * div(u)
    ) * dx - dot(flow.forcing(flow.time - flow.dt / 2), v) * dx_data
    solve = linear_solver(ufl.lhs(form), ufl.rhs(form), new, flow.conditions)
    for _ in flow.ends_of_steps():
        solve()
        older.x.array[:] = old.x.array
        old.x.array[:] = new.x.array
        yield


def large_scale_projector(flow: Flow, u: Expression) -> tuple[fem.Function, Callable[[], Any]]:
    """The L2 projection of grad u on continuous P1 tensors. Its matrix is factored once."""
    tensors = fem.TensorFunctionSpace(flow.mesh, ("P", 1))
    test, projected = ufl.TestFunction(tensors), fem.Function(tensors)
    mass = fem.petsc.assemble_matrix(fem.form(inner(ufl.TrialFunction(tensors), test) * dx))
    mass.assemble()
    solver, load = factored(mass), fem.form(inner(grad(u), test) * dx)
    return projected, lambda: solver.solve(fem.petsc.assemble_vector(load), projected.vector)


def sav_ddc(flow: Flow, new: fem.Function) -> Iterator[None]:
    old, predicted, predicted_old = new.copy(), new.copy(), new.copy()
    v, q = ufl.TestFunctions(flow.space)
    nu, av = flow.nu, flow.dt
    u1, u1_old = ufl.split(predicted)[0], ufl.split(predicted_old)[0]
    large_scales, project = large_scale_projector(flow, u1_old)

    def backward_euler(state: fem.Function, before: fem.Function) -> Expression:
        (u, p), u_old = ufl.split(state), ufl.split(before)[0]
        return (
            dot(u - u_old, v) / flow.dt
            + (nu + av) * inner(grad(u), grad(v))
            + convection(u, u, v)
            - p * div(v)
            - q * div(u)
        )

    f_new, f_old = flow.forcing(flow.time), flow.forcing(flow.time - flow.dt)
    predictor = (backward_euler(predicted, predicted_old) - av * inner(large_scales, grad(v))) * dx
    defect = inner(nu / 2 * grad(u1 - u1_old) + av * grad(u1), grad(v))
    defect += (convection(u1, u1, v) - convection(u1_old, u1_old, v)) / 2
    predict = newton_solver(flow, predictor - dot(f_new, v) * dx_data, predicted)
    correct = newton_solver(flow, (backward_euler(new, old) - defect) * dx - dot(f_new + f_old, v) / 2 * dx_data, new)
    for _ in flow.ends_of_steps():
        project()
        predict()
        correct()
        predicted_old.x.array[:] = predicted.x.array
        old.x.array[:] = new.x.array
        yield


def errors_of(scheme: str, cells: int, viscosity: float) -> dict[str, float]:
    flow = Flow(cells, viscosity)
    state = flow.initial_state()
    error = flow.exact(flow.time) - ufl.split(state)[0]
    squares = {
        "u_l2l2": fem.form(dot(error, error) * dx_data),
        "u_l2h1": fem.form(inner(grad(error), grad(error)) * dx_data),
    }
    sums = dict.fromkeys(squares, 0.0)
    for _ in {"cnle": cnle, "sav-ddc": sav_ddc}[scheme](flow, state):
        for name, square in squares.items():
            sums[name] += fem.assemble_scalar(square) / flow.steps
    return {name: math.sqrt(total) for name, total in sums.items()}


if __name__ == "__main__":
    print(json.dumps(errors_of(sys.argv[1], int(sys.argv[2]), float(sys.argv[3]))))
