#!/usr/bin/python3
"""Audits schemes with seeded mistakes, and prints how many of the mistakes are caught, named and sized.

It fails if a mutant passes, if one is given a wrong name, or if a scheme without a mistake does not pass.
"""

import argparse
import csv
import os
import random
import subprocess
import sys
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

SOURCE = Path(__file__).resolve().with_name("mutants.cpp")
SIZE_TOLERANCE = 0.1

# The parameters of faults.hpp, with the term and the kind that findings.csv should give.
WEIGHTS = {name: (name, "weight") for name in "inertia convection viscosity pressure forcing boundary".split()}
TIMES = {
    "convecting-time": ("convecting-velocity", "time"),
    "convected-time": ("convection", "time"),
    **{f"{name}-time": (name, "time") for name in ("viscosity", "pressure", "forcing", "boundary")},
}
FIRST_STEP = {name: ("first-step", "weight") for name in ("first-inertia", "first-forcing")}
SUSPECTS = WEIGHTS | TIMES | FIRST_STEP
NO_SUSPECT = ["drag", "cubic-drag", "coriolis", "anisotropy", "vertical-forcing", "growing-forcing"]

# An error of order dt is no mistake in what is of first order anyway. The others are not in that scheme's code.
NOT_IN: dict[str, list[str]] = {
    "euler": [*TIMES, *FIRST_STEP],
    "bdf2": [],
    "bdf3": [*FIRST_STEP],
    "cnle": [],
    "cn-ab2": [],
    "be-filter": [],
    "sdirk2": ["convected-time", "viscosity-time", "pressure-time"],
    "projection": ["pressure-time"],
}
KINDS = ["one suspect", "one suspect", "one suspect", "two suspects", "no suspect"]
COLUMNS = ["mutants", "pass", "inconclusive", "fail", "named and sized", "given a wrong name"]

Finding = tuple[str, str, float | None]


@dataclass
class Mutant:
    scheme: str
    kind: str
    sizes: dict[str, float]

    def choice(self) -> str:
        return f"{SOURCE}:scheme={self.scheme}" + "".join(f",{name}={size}" for name, size in self.sizes.items())

    def truth(self) -> dict[tuple[str, str], float]:
        # A first step whose inertia is too large changes the velocity too little.
        return {
            SUSPECTS[name]: 1 / (1 + size) - 1 if name == "first-inertia" else size
            for name, size in self.sizes.items()
            if name in SUSPECTS
        }

    def is_named_and_sized_by(self, findings: list[Finding]) -> bool:
        found = {(term, kind): size for term, kind, size in findings if size is not None}
        return bool(self.truth()) and all(
            abs(found.get(name, 0) / size - 1) <= SIZE_TOLERANCE for name, size in self.truth().items()
        )

    def is_misnamed_by(self, findings: list[Finding]) -> bool:
        return any(term != "unknown" and (term, kind) not in self.truth() for term, kind, _ in findings)


def random_size(dice: random.Random, name: str) -> float:
    """From 1e-3 to a factor of two, or to a whole step, in either direction."""
    size = 10 ** dice.uniform(-3, 0)
    opposite = -size if name in TIMES else 1 / (1 + size) - 1
    return float(f"{dice.choice([size, opposite]):.3g}")


def random_mutant(dice: random.Random, scheme: str, kind: str) -> Mutant:
    suspects = [name for name in SUSPECTS if name not in NOT_IN[scheme]]
    names = [dice.choice(NO_SUSPECT if kind == "no suspect" else suspects)]
    if kind == "two suspects":
        names.append(dice.choice([name for name in suspects if SUSPECTS[name] != SUSPECTS[names[0]]]))
    return Mutant(scheme, kind, {name: random_size(dice, name) for name in names})


def rows_of(file: Path) -> list[dict[str, str]]:
    with file.open(newline="") as text:
        return list(csv.DictReader(text))


def audit(program: str, mutant: Mutant, folder: Path) -> tuple[str, list[Finding]]:
    command = [program, "audit", "--scheme", mutant.choice(), "--out", str(folder), "--jobs", "1"]
    end = subprocess.run(command, capture_output=True, text=True)
    verdicts = {0: "pass", 1: "fail", 3: "inconclusive"}
    if end.returncode not in verdicts:
        sys.exit(f"{mutant.choice()}: {end.stderr}")
    rows = rows_of(folder / "findings.csv")
    return verdicts[end.returncode], [(r["term"], r["kind"], float(r["size"]) if r["size"] else None) for r in rows]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=2033)
    parser.add_argument("--count", type=int, default=240, help="of mutants")
    parser.add_argument("--program", default="build/nsverify")
    parser.add_argument("--out", type=Path, default=Path("results/mutations"))
    options = parser.parse_args()

    dice = random.Random(options.seed)
    schemes = list(NOT_IN)
    mutants = [Mutant(scheme, "no mistake", {}) for scheme in schemes]
    mutants += [random_mutant(dice, schemes[i % len(schemes)], KINDS[i % len(KINDS)]) for i in range(options.count)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = pool.map(lambda i: audit(options.program, mutants[i], options.out / str(i)), range(len(mutants)))
        tallies: dict[str, Counter[str]] = defaultdict(Counter)
        for number, (mutant, (verdict, findings)) in enumerate(zip(mutants, results)):
            marks = ["mutants", verdict]
            marks += ["named and sized"] if mutant.is_named_and_sized_by(findings) else []
            marks += ["given a wrong name"] if mutant.is_misnamed_by(findings) else []
            tallies[mutant.kind].update(marks)
            print(f"{number} {mutant.scheme} {mutant.sizes}: {', '.join(marks[1:])}; {findings}", file=sys.stderr)

    print(f"| mistake | {' | '.join(COLUMNS)} |\n|:--|{'--:|' * len(COLUMNS)}")
    for kind, tally in tallies.items():
        print(f"| {kind} | {' | '.join(str(tally[column]) for column in COLUMNS)} |")
    right = tallies.pop("no mistake")
    wrong = sum(tallies.values(), Counter[str]())
    return int(right["pass"] < right["mutants"] or wrong["pass"] > 0 or wrong["given a wrong name"] > 0)


if __name__ == "__main__":
    sys.exit(main())
