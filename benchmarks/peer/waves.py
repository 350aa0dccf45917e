"""cnle and pressure-correction on the travelling and the helical wave, in DOLFINx, tuned as an expert would.

The discretisation is nsverify's, with P2P1. Constant matrices are assembled once. MUMPS's factors are kept as the
preconditioner of FGMRES, which starts from an extrapolation. Errors are measured only at the end, and printed as JSON.

Usage: waves.py SCHEME DIMENSION CELLS STEPS END_TIME VISCOSITY
"""

import json
import math
import sys
from typing import Any

import numpy as np
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI
from petsc4py import PETSc
from ufl import div, dot, grad, inner

Expression = Any  # UFL has no type annotations
Array = Any

dx = ufl.dx(metadata={"quadrature_degree": 5})  # exact for all of the schemes' forms
dx_errors = ufl.dx(metadata={"quadrature_degree": 7})
OPTIMISED = {"cffi_extra_compile_args": ["-O3", "-march=native"]}
SAME = PETSc.Mat.Structure.SAME_NONZERO_PATTERN
TOLERANCE = 1e-10  # a hundred times nsverify's
ITERATIONS_BEFORE_FACTORING_AGAIN = 8
EXTRAPOLATIONS: list[list[int]] = [[], [1], [2, -1], [3, -3, 1]]


def compiled(form: ufl.Form) -> Any:
    return fem.form(form, jit_params=OPTIMISED)


def matrix_of(form: ufl.Form) -> PETSc.Mat:
    matrix = fem.petsc.assemble_matrix(compiled(form))
    matrix.assemble()
    matrix.setOption(PETSc.Mat.Option.KEEP_NONZERO_PATTERN, True)
    return matrix


def assemble_again(matrix: PETSc.Mat, form: Any) -> None:
    matrix.zeroEntries()
    fem.petsc.assemble_matrix(matrix, form)
    matrix.assemble()


def times(matrix: PETSc.Mat, values: Array) -> Array:
    product = matrix.createVecLeft()
    matrix.mult(PETSc.Vec().createWithArray(values, comm=MPI.COMM_SELF), product)
    return product.array.copy()


def convection(w: Expression, u: Expression, v: Expression) -> Expression:
    return dot(dot(grad(u), w), v) + div(w) * dot(u, v) / 2


class KeptFactors:
    """Solves with a matrix whose values may change, and which has rows of the identity where values are given."""

    def __init__(self, matrix: PETSc.Mat, fixed: Array, constant: bool = False) -> None:
        self.matrix, self.fixed, self.constant = matrix, np.asarray(fixed, dtype=np.int32), constant
        self.matrix.zeroRows(self.fixed)
        self.last: list[Array] = []
        self.solver = PETSc.KSP().create(MPI.COMM_SELF)
        self.solver.setOperators(matrix)
        self.solver.setType("preonly" if constant else "fgmres")
        self.solver.setInitialGuessNonzero(not constant)
        self.solver.setTolerances(rtol=TOLERANCE)
        self.solver.getPC().setType("lu")
        self.solver.getPC().setFactorSolverType("mumps")
        self.solver.setErrorIfNotConverged(True)

    def solve(self, load: Array, given: Array) -> Array:
        if not self.constant:
            self.matrix.zeroRows(self.fixed)
        load[self.fixed] = given
        solution = np.zeros_like(load)
        for weight, earlier in zip(EXTRAPOLATIONS[len(self.last)], self.last):
            solution += weight * earlier
        self.solver.solve(*(PETSc.Vec().createWithArray(values, comm=MPI.COMM_SELF) for values in (load, solution)))
        self.solver.getPC().setReusePreconditioner(self.solver.its <= ITERATIONS_BEFORE_FACTORING_AGAIN)
        self.last = [] if self.constant else [solution, *self.last[:2]]
        return solution


class Flow:
    """The spaces, the exact solution and the boundary values."""

    def __init__(self, dimension: int, cells: int, steps: int, end_time: float, viscosity: float) -> None:
        self.dimension, self.steps, self.dt, self.nu = dimension, steps, end_time / steps, viscosity
        create = mesh.create_unit_square if dimension == 2 else mesh.create_unit_cube
        self.mesh = create(MPI.COMM_SELF, *[cells] * dimension)
        cell = self.mesh.ufl_cell()
        self.space = fem.FunctionSpace(self.mesh, ufl.VectorElement("P", cell, 2) * ufl.FiniteElement("P", cell, 1))
        self.velocities, of_velocity = self.space.sub(0).collapse()
        self.pressures, of_pressure = self.space.sub(1).collapse()
        self.of_velocity = np.array(of_velocity)
        nodes = self.velocities.tabulate_dof_coordinates()[:, :dimension]
        on_walls = np.flatnonzero((np.minimum(nodes, 1 - nodes) < 1e-12).any(axis=1))
        self.wall_points = nodes[on_walls].T
        self.on_walls = (dimension * on_walls[:, None] + np.arange(dimension)).ravel()
        self.fixed = np.append(self.of_velocity[self.on_walls], of_pressure[0])
        self.time = self.constant(0)

    def constant(self, value: float) -> fem.Constant:
        return fem.Constant(self.mesh, float(value))

    def wave(self, functions: Any, x: Any, t: Any) -> list[Any]:
        cos, sin, turn = functions.cos, functions.sin, 2 * math.pi
        if self.dimension == 2:
            return [functions.exp(-t) * cos(turn * (x[1] - t)), functions.exp(-t) * sin(turn * (x[0] - t))]
        return [cos(turn * (x[2] + t)), sin(turn * (x[2] + t)), sin(turn * (x[0] + t))]

    def exact(self, t: Expression) -> Expression:
        return ufl.as_vector(self.wave(ufl, ufl.SpatialCoordinate(self.mesh), t))

    def wall_values(self, t: float) -> Array:
        return np.array(self.wave(np, self.wall_points, t)).T.ravel()

    def forcing_form(self, v: Expression) -> Any:
        t = ufl.variable(self.time)
        u = self.exact(t)
        return compiled(dot(ufl.diff(u, t) + dot(grad(u), u) - self.constant(self.nu) * div(grad(u)), v) * dx)

    def load_at(self, form: Any, t: float) -> Array:
        self.time.value = t
        return fem.assemble_vector(form).array.copy()

    def initial_state(self) -> Array:
        (u, p), (v, q) = ufl.TrialFunctions(self.space), ufl.TestFunctions(self.space)
        stokes = matrix_of((inner(grad(u), grad(v)) - p * div(v) - q * div(u) + self.constant(0) * p * q) * dx)
        load = self.load_at(compiled(inner(grad(self.exact(self.time)), grad(v)) * dx_errors), 0)
        return KeptFactors(stokes, self.fixed, constant=True).solve(load, np.append(self.wall_values(0), 0))

    def errors_at_the_end(self, velocity: Array) -> dict[str, float]:
        computed = fem.Function(self.velocities)
        computed.x.array[:] = velocity
        self.time.value = self.steps * self.dt
        error = self.exact(self.time) - computed
        squares = {"u_l2": dot(error, error), "u_h1": inner(grad(error), grad(error))}
        return {name: math.sqrt(fem.assemble_scalar(compiled(square * dx_errors))) for name, square in squares.items()}


def cnle(flow: Flow, grad_div: float) -> Array:
    (u, p), (v, q) = ufl.TrialFunctions(flow.space), ufl.TestFunctions(flow.space)
    inertia = dot(u, v) / flow.constant(flow.dt)
    diffusion = flow.constant(flow.nu / 2) * inner(grad(u), grad(v)) + flow.constant(grad_div / 2) * div(u) * div(v)
    of_new = matrix_of((inertia + diffusion - p * div(v) - q * div(u)) * dx)
    of_old = matrix_of((inertia - diffusion) * dx)
    w = fem.Function(flow.velocities)
    half_convection, forcing = compiled(convection(w, u, v) / 2 * dx), flow.forcing_form(v)
    matrix = of_new.copy()
    matrix.setOption(PETSc.Mat.Option.KEEP_NONZERO_PATTERN, True)
    solver = KeptFactors(matrix, flow.fixed)
    older = old = flow.initial_state()
    for step in range(1, flow.steps + 1):
        w.x.array[:] = (1.5 * old - 0.5 * older)[flow.of_velocity]
        assemble_again(matrix, half_convection)
        load = times(of_old, old) - times(matrix, old) + flow.load_at(forcing, (step - 0.5) * flow.dt)
        matrix.axpy(1, of_new, SAME)
        older, old = old, solver.solve(load, np.append(flow.wall_values(step * flow.dt), 0))
    return old[flow.of_velocity]


def pressure_correction(flow: Flow) -> Array:
    u, v = ufl.TrialFunction(flow.velocities), ufl.TestFunction(flow.velocities)
    p, q = ufl.TrialFunction(flow.pressures), ufl.TestFunction(flow.pressures)
    mass, stiffness = matrix_of(dot(u, v) * dx), matrix_of(inner(grad(u), grad(v)) * dx)
    pressure_load, divergence = matrix_of(p * div(v) * dx), matrix_of(div(u) * q * dx)
    poisson = KeptFactors(matrix_of(dot(grad(p), grad(q)) * dx), [0], constant=True)
    projection = KeptFactors(matrix_of(p * q * dx), [], constant=True)
    w = fem.Function(flow.velocities)
    convecting, forcing = compiled(convection(w, u, v) * dx), flow.forcing_form(v)
    matrix = mass.copy()
    matrix.setOption(PETSc.Mat.Option.KEEP_NONZERO_PATTERN, True)
    solver = KeptFactors(matrix, flow.on_walls)
    older = old = flow.initial_state()[flow.of_velocity]
    s_older = s_old = pressure = np.zeros(divergence.size[0])
    for step in range(1, flow.steps + 1):
        weight, of_old, of_older = (1.0, 1.0, 0.0) if step == 1 else (1.5, 2.0, -0.5)
        w.x.array[:] = 2 * old - older
        assemble_again(matrix, convecting)
        matrix.axpy(weight / flow.dt, mass, SAME)
        matrix.axpy(flow.nu, stiffness, SAME)
        load = times(mass, (of_old * old + of_older * older) / flow.dt) + flow.load_at(forcing, step * flow.dt)
        load += times(pressure_load, pressure + (of_old * s_old + of_older * s_older) / flow.dt)
        older, old = old, solver.solve(load, flow.wall_values(step * flow.dt))
        outflow = times(divergence, old)
        s_older, s_old = s_old, poisson.solve(-outflow, 0)
        pressure = pressure + weight / flow.dt * s_old - flow.nu * projection.solve(outflow, 0)
    return old


def main(scheme: str, dimension: str, cells: str, steps: str, end_time: str, viscosity: str) -> None:
    flow = Flow(int(dimension), int(cells), int(steps), float(end_time), float(viscosity))
    grad_div = {"cnle": 0.0, "cnle:grad-div=1": 1.0, "pressure-correction": None}[scheme]
    print(json.dumps(flow.errors_at_the_end(pressure_correction(flow) if grad_div is None else cnle(flow, grad_div))))


if __name__ == "__main__":
    main(*sys.argv[1:])
