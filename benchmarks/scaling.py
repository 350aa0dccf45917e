#!/usr/bin/python3
"""Prints how a step's time and the memory grow with ten times the unknowns, and what a second MPI rank gains."""

import argparse
import csv
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

PLANE = "travelling-wave --dt 0.002"
SPACE = "helical-wave --dt 0.005"
FIRST_STEPS = 10


class Case(NamedTuple):
    problem: str
    cells: int
    timed_steps: int
    ranks: int = 1


class Cost(NamedTuple):
    unknowns: float
    step_seconds: float
    megabytes: float


PAIRS = [
    (Case(PLANE, 20, 100), Case(PLANE, 64, 100)),
    (Case(PLANE, 64, 100), Case(PLANE, 202, 100)),
    (Case(SPACE, 8, 50), Case(SPACE, 18, 50)),
    (Case(SPACE, 12, 50), Case(SPACE, 26, 50)),
    (Case(SPACE, 18, 50), Case(SPACE, 18, 50, ranks=2)),
]


def results_of(program: Path, case: Case, steps: int) -> dict[str, float]:
    launcher = ["mpirun", "-n", str(case.ranks)] if case.ranks > 1 else []
    settings = f"run --scheme cnle --problem {case.problem} --cells {case.cells} --steps {steps}".split()
    with tempfile.TemporaryDirectory() as folder:
        command = [*launcher, str(program), *settings, "--out", folder]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            sys.exit(f"{' '.join(command)} ended with status {done.returncode}:\n{done.stderr}")
        with open(Path(folder) / "results.csv", encoding="utf-8") as results:
            rows = list(csv.DictReader(results))
    return {"dofs": float(rows[0]["dofs"])} | {row["quantity"]: float(row["value"]) for row in rows}


def cost_of(program: Path, case: Case) -> Cost:
    # The difference of two runs leaves out the set-up.
    short = results_of(program, case, FIRST_STEPS)
    long = results_of(program, case, FIRST_STEPS + case.timed_steps)
    return Cost(long["dofs"], (long["seconds"] - short["seconds"]) / case.timed_steps, long["peak_memory"])


def row_of(first: Case, second: Case, before: Cost, after: Cost) -> str:
    def change(old: float, new: float, style: str) -> str:
        return f"{old:{style}} to {new:{style}} | {new / old:.3g}"

    cells = [
        first.problem.split()[0],
        f"{first.cells} to {second.cells}" if second.ranks == 1 else f"{first.cells}, 1 to {second.ranks} ranks",
        change(before.unknowns, after.unknowns, ",.0f"),
        change(1e3 * before.step_seconds, 1e3 * after.step_seconds, ".3g"),
        change(before.megabytes, after.megabytes, ",.0f"),
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=Path(__file__).resolve().parents[1] / "build" / "nsverify")
    parser.add_argument("--repeats", type=int, default=3, choices=range(1, 10), help="the median counts")
    options = parser.parse_args()

    # The repeats take turns, so that a slow spell of the machine meets both cases of a pair.
    costs: dict[Case, list[Cost]] = {case: [] for pair in PAIRS for case in pair}
    for _ in range(options.repeats):
        for case, repeats in costs.items():
            repeats.append(cost_of(options.program, case))
    medians = {case: Cost._make(map(statistics.median, zip(*repeats))) for case, repeats in costs.items()}

    print("| problem | cells | unknowns | ratio | a step, ms | ratio | memory of a rank, MB | ratio |")
    print("|:--|--:|--:|--:|--:|--:|--:|--:|")
    for first, second in PAIRS:
        print(row_of(first, second, medians[first], medians[second]))


if __name__ == "__main__":
    main()
