"""Systems of equations, each with its forcing by finite differences of the solution."""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import acosh, asinh, atan2, atanh, cos, erf, erfc, exp, factorial, log, pi, sin, sqrt, tanh

Point = tuple[float, ...]  # x, y, z and t
Field = Callable[[Point], float]
TIME = 3


def d(f: Field, axis: int) -> Field:
    """The central difference of sixth order."""
    h = 2e-3

    def at(p: Point, shift: float) -> float:
        return f(tuple(v + shift * (i == axis) for i, v in enumerate(p)))

    return lambda p: sum(w * (at(p, k * h) - at(p, -k * h)) for k, w in ((1, 45), (2, -9), (3, 1))) / (60 * h)


def spread(f: Callable[[float, float, float, float], float]) -> Field:
    return lambda p: f(*p)


def times(f: Field, g: Field) -> Field:
    return lambda p: f(p) * g(p)


def diffusion(k: Field, u: Field, p: Point) -> float:
    return sum(d(times(k, d(u, j)), j)(p) for j in range(3))


def transport(b: list[Field], u: Field, p: Point) -> float:
    return d(u, TIME)(p) + sum(b_j(p) * d(u, j)(p) for j, b_j in enumerate(b))


def heat(p: Point) -> list[float]:
    u = spread(lambda x, y, z, t: exp(-t) * sin(x) * cos(y))
    return [d(u, TIME)(p) - diffusion(lambda q: 1 + q[0] ** 2, u, p)]


def convection_diffusion(p: Point) -> list[float]:
    u = spread(lambda x, y, z, t: tanh(x - y * z) * cos(2 * t) + 1 / (2 + x * y))
    b = [spread(lambda x, y, z, t: y), spread(lambda x, y, z, t: -x * t), spread(lambda x, y, z, t: 0.5)]
    return [transport(b, u, p) - diffusion(lambda q: 0.3 * sqrt(1 + u(q) ** 2), u, p) + 1.7 * u(p) ** 3]


def elasticity(p: Point) -> list[float]:
    u = [
        spread(lambda x, y, z, t: sin(x * y) * cos(z - t)),
        spread(lambda x, y, z, t: exp(x - z) * y**2 * t**2),
        spread(lambda x, y, z, t: x * z / (1 + y**2 + t)),
    ]

    def stress(i: int, j: int) -> Field:
        def value(q: Point) -> float:
            shear = 0.8 * (1 + q[0] * q[1]) * (d(u[i], j)(q) + d(u[j], i)(q))
            return shear + (i == j) * 1.9 * sum(d(u[k], k)(q) for k in range(3))

        return value

    return [2.5 * d(d(u[i], TIME), TIME)(p) - sum(d(stress(i, j), j)(p) for j in range(3)) for i in range(3)]


def boussinesq(p: Point) -> list[float]:
    u = [
        spread(lambda x, y, z, t: pi * sin(pi * x) ** 2 * sin(2 * pi * y) * cos(t)),
        spread(lambda x, y, z, t: -pi * sin(2 * pi * x) * sin(pi * y) ** 2 * cos(t)),
    ]
    pressure = spread(lambda x, y, z, t: cos(pi * x) * y * t)
    warmth = spread(lambda x, y, z, t: exp(x * t) * (1 - y) ** 2)
    momentum = [
        transport(u, u[i], p) - diffusion(lambda q: 0.7, u[i], p) + d(pressure, i)(p) - i * 30 * 0.7 * warmth(p)
        for i in range(2)
    ]
    return momentum + [0, transport(u, warmth, p) - diffusion(lambda q: 1, warmth, p)]


def functions(p: Point) -> list[float]:
    def u(q: Point) -> float:
        x, y = q[:2]
        piece = sqrt(x - 0.5) * (x - 0.5) if x > 0.5 else -(y**2)
        return piece + abs(y - 0.4) ** 3 + 2**-x * atan2(y, x) + asinh(x) * acosh(2 + y) * atanh(x * y) + log(x) ** 2

    return [d(u, 0)(p) * 1.5 + 0.25 * u(p) - 3 * d(u, 1)(p)]


def special(p: Point) -> list[float]:
    return [d(lambda q: erf(q[0]) * erfc(q[0] ** 2), 0)(p)]


def bessel(p: Point) -> list[float]:
    def modified(n: int, x: float) -> float:  # the power series of I_n, DLMF 10.25.2
        return sum((x / 2) ** (2 * k + n) / (factorial(k) * factorial(k + n)) for k in range(20))

    return [d(lambda q: modified(0, q[0] - 0.7) + modified(1, -q[0]), 0)(p)]


def crossed_waves(p: Point) -> list[float]:
    u = [spread(lambda x, y, z, t: cos(pi * (y - 2 * t))), spread(lambda x, y, z, t: sin(2 * pi * (x - t)))]
    pressure = spread(lambda x, y, z, t: sin(pi * (x + y - t)))
    return [transport(u, u[i], p) - diffusion(lambda q: 0.1, u[i], p) + d(pressure, i)(p) for i in range(2)]


@dataclass
class Case:
    forcing: Callable[[Point], list[float]]
    variables: str
    equations: list[str]
    solutions: list[str]
    parameters: dict[str, float] = field(default_factory=dict)  # in the order of the signature
    problem: str = ""


CASES = [
    Case(heat, "xyt", ["diff(u,t) - div(k*grad(u))"], ["u=exp(-t)*sin(x)*cos(y)", "k=1+x^2"]),
    Case(
        convection_diffusion,
        "xyzt",
        ["diff(u,t) + dot(b, grad(u)) = div(k*grad(u)) - c1*u^3 + f"],
        ["k=a*sqrt(1+u^2)", "u=tanh(x-y*z)*cos(2*t) + 1/(2+x*y)", "b=[y, -x*t, 1/2]"],
        {"a": 0.3, "c1": 1.7},
    ),
    Case(
        elasticity,
        "xyzt",
        ["rho*diff(u,t,2) - div(sigma)"],
        [
            "u=[sin(x*y)*cos(z-t), exp(x-z)*y^2*t^2, x*z/(1+y^2+t)]",
            "sigma=2*mu*(1+x*y)*sym(grad(u)) + lambda*tr(grad(u))*I",
        ],
        {"lambda": 1.9, "mu": 0.8, "rho": 2.5},
    ),
    Case(
        boussinesq,
        "xyt",
        [
            "diff(u,t) + dot(u,grad(u)) - Pr*laplace(u) + grad(p) = Ra*Pr*T*[0,1]",
            "div(u) = 0",
            "diff(T,t) + dot(u,grad(T)) = laplace(T)",
        ],
        ["psi=sin(pi*x)^2*sin(pi*y)^2*cos(t)", "u=curl(psi)", "p=cos(pi*x)*y*t", "T=exp(x*t)*(1-y)^2"],
        {"Pr": 0.7, "Ra": 30},
    ),
    Case(
        functions,
        "xy",
        ["end*diff(u,x) + N*u - n_*diff(u,y)"],
        [
            "u=if(x > 0.5, sqrt(x-0.5)*(x-0.5), -y^2) + abs(y-0.4)^3 + 2^-x*atan2(y,x)"
            " + asinh(x)*acosh(2+y)*atanh(x*y) + log(x)^2"
        ],
        {"end": 1.5, "N": 0.25, "n_": 3},
    ),
    Case(special, "x", ["diff(u,x)"], ["u=erf(x)*erfc(x^2)"]),
    Case(bessel, "x", ["diff(u,x)"], ["u=besseli(0,x-0.7) + besseli(1,-x)"]),
    Case(crossed_waves, "xyt", [], [], {"nu": 0.1}, problem="crossed-waves"),
]
