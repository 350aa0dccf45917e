"""Runs what `nsverify forcing` prints, and compares it with finite differences.

Usage: languages.py NSVERIFY LANGUAGE...
"""

import ctypes
import ctypes.util
import math
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from cases import CASES, Case, bessel, special

POINTS = [(0.3, 0.7, 0.2, 0.4), (0.8, 0.15, -0.6, 1.3), (0.62, 0.55, 0.9, 0.05)]
TOLERANCE = 1e-7  # the differences' rounding is about 1e-16 / h^2

Calls = list[dict[str, float]]  # the arguments of each, in order


def output(*command: str) -> str:
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True)
    if done.returncode != 0:
        sys.exit(f"{command[0]} failed:\n{done.stdout}")
    return done.stdout


def run(file: str, text: str, *commands: str) -> list[float]:
    Path(file).write_text(text)
    printed = [output(*command.split()) for command in commands]
    return [float(word) for word in printed[-1].split()]


def each(calls: Calls, statement: str, number: str = "{:.17e}") -> str:
    return "".join(statement.replace("@", ", ".join(map(number.format, call.values()))) + "\n" for call in calls)


def cpp(code: str, calls: Calls, _: int) -> list[float]:
    show = '#include <cstdio>\nvoid show(double v) { std::printf("%.17e\\n", v); }\n'
    show += "template <class A> void show(const A& all) { for (double v : all) show(v); }\n"
    main = "int main() {\n" + each(calls, "show(forcing(@));") + "}\n"
    compiler = os.environ.get("CXX", "c++")
    return run("f.cpp", code + show + main, f"{compiler} -std=c++17 -Wall -Wextra -Werror f.cpp -o f", "./f")


def fortran(code: str, calls: Calls, _: int) -> list[float]:
    main = "use manufactured\n" + each(calls, "print *, forcing(@)", "{}d0") + "end\n"
    return run("f.f90", code + main, "gfortran -std=f2008 f.f90 -o f", "./f")


def python(code: str, calls: Calls, count: int) -> list[float]:
    statement = "print(*forcing(@))" if count > 1 else "print(forcing(@))"
    return run("f.py", code + each(calls, statement), f"{sys.executable} f.py")


def ufl(code: str, calls: Calls, count: int) -> list[float]:
    code += 'X = ufl.SpatialCoordinate(ufl.Mesh(ufl.VectorElement("P", ufl.tetrahedron, 1)))\n'
    for call in calls:
        arguments = ", ".join(f"X[{'xyz'.index(k)}]" if k in ("x", "y", "z") else str(v) for k, v in call.items())
        place = tuple(call.get(k, 0) for k in "xyz")
        for index in [f"[{i}]" for i in range(count)] if count > 1 else [""]:
            code += f"print(ufl.as_ufl(forcing({arguments}){index})({place}))\n"
    return run("f.py", code, "/usr/bin/python3 f.py")


def julia(code: str, calls: Calls, _: int) -> list[float]:
    return run("f.jl", code + each(calls, "foreach(println, forcing(@))"), "julia --compile=min f.jl")


def matlab(code: str, calls: Calls, count: int) -> list[float]:
    Path("forcing.m").write_text(code)
    arrays = ", ".join(str([call[name] for call in calls]) for name in calls[0])
    main = f"f = cell(1, {count}); [f{{:}}] = forcing({arrays});\n"
    main += f"printf('%.17e\\n', cell2mat(cellfun(@(v) v + zeros(1, {len(calls)}), f', 'UniformOutput', false)));\n"
    return run("main.m", main, "octave-cli --no-history main.m")


def own_name(code: str, name: str) -> str:
    renamed = re.search(rf" {name} is called (\w+) here", code)
    return renamed[1] if renamed else name


def freefem(code: str, calls: Calls, count: int) -> list[float]:
    text = "".join(f"real {names};\n" for names in re.findall(r"before this: real (.*);", code))
    text += code + "cout.precision(17);\n"
    for call in calls:
        text += "".join(f"{own_name(code, name)} = {value};\n" for name, value in call.items())
        text += "".join(f"cout << forcing{i + 1 if count > 1 else ''} << endl;\n" for i in range(count))
    return run("f.edp", text, "FreeFem++-nw -v 0 f.edp")


def muparser(code: str, calls: Calls, _: int) -> list[float]:
    library = ctypes.CDLL(ctypes.util.find_library("muparser"))
    library.mupCreate.restype = ctypes.c_void_p
    library.mupEval.restype = ctypes.c_double
    parser = ctypes.c_void_p(library.mupCreate(0))
    erfc = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_double)(math.erfc)  # deal.II adds it
    library.mupDefineFun1(parser, b"erfc", erfc, 0)
    values = []
    for call in calls:
        for name, value in {**call, "pi": math.pi}.items():
            library.mupDefineConst(parser, own_name(code, name).encode(), ctypes.c_double(value))
        for formula in re.findall(r"Function expression = (.*)", code)[0].split(";"):
            library.mupSetExpr(parser, formula.encode())
            value = library.mupEval(parser)
            values.append(math.nan if library.mupError(parser) else value)
    return values


def difference(program: str, language: str, case: Case) -> float:
    words = [f"--equation={text}" for text in case.equations] + [f"--solution={text}" for text in case.solutions]
    code = output(program, "forcing", *(words or [case.problem]), "--language", language)
    calls = [{**{name: p["xyzt".index(name)] for name in case.variables}, **case.parameters} for p in POINTS]
    expected = [value for p in POINTS for value in case.forcing(p)]
    runners = {f.__name__: f for f in (cpp, fortran, python, ufl, julia, matlab, freefem, muparser)}
    computed = runners[language](code, calls, len(expected) // len(POINTS))
    errors = [abs(a - b) / (1 + abs(b)) for a, b in zip(computed, expected, strict=True)]
    return math.inf if any(map(math.isnan, errors)) else max(errors)


def main() -> int:
    program = os.path.abspath(sys.argv[1])
    worst = 0.0
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for language in sys.argv[2:]:
            for case in CASES:
                if language == "julia" and case.forcing is special:
                    continue  # it needs the package SpecialFunctions
                if language != "cpp" and case.forcing is bessel:
                    continue  # the others lack it, or need a package
                error = difference(program, language, case)
                print(f"{language:9}{case.forcing.__name__:21}{error:.1e}", flush=True)
                worst = max(worst, error)
    return 0 if worst < TOLERANCE else 1


if __name__ == "__main__":
    sys.exit(main())
