#!/usr/bin/python3
"""Times nsverify and DOLFINx as whole processes on one core, checks that they agree, and prints the ratios."""

import argparse
import contextlib
import csv
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

HERE = Path(__file__).resolve().parent
AGREEMENT = 0.005
Errors = dict[str, float]


class CompiledForms(Exception):
    """DOLFINx spent some of the time on its form compiler."""


def output_of(command: list[str]) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(command)} ended with status {done.returncode}:\n{done.stderr}")
    if "running build_ext" in done.stderr:
        raise CompiledForms
    return done.stdout


def run_dolfinx(scheme: str, cells: int, viscosity: float) -> Errors:
    errors: Errors = json.loads(
        output_of([sys.executable, str(HERE / "travelling_wave.py"), scheme, str(cells), str(viscosity)])
    )
    return errors


def run_nsverify(program: Path, scheme: str, cells: int, viscosity: float) -> Errors:
    with tempfile.TemporaryDirectory() as folder:
        settings = f"--scheme {scheme} --problem travelling-wave --cells {cells} --dt h/2 --viscosity {viscosity}"
        output_of([str(program), "run", *settings.split(), "--out", folder])
        with open(Path(folder) / "results.csv", encoding="utf-8") as results:
            return {row["quantity"]: float(row["value"]) for row in csv.DictReader(results)}


def timed(run: Callable[[], Errors], repeats: int) -> tuple[float, Errors]:
    seconds: list[float] = []
    while len(seconds) < repeats:
        with contextlib.suppress(CompiledForms):
            start = time.perf_counter()
            errors = run()
            seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), errors


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=HERE.parents[1] / "build" / "nsverify")
    parser.add_argument("--schemes", nargs="+", default=["cnle", "sav-ddc"], choices=["cnle", "sav-ddc"])
    parser.add_argument("--cells", nargs="+", type=int, default=[32, 48, 64])
    parser.add_argument("--viscosity", type=float, default=0.1)
    parser.add_argument("--repeats", type=int, default=1, choices=range(1, 10), help="the median counts")
    options = parser.parse_args()
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

    print("| scheme | cells | DOLFINx, s | nsverify, s | ratio | errors differ by |\n|:--|--:|--:|--:|--:|--:|")
    worst = 0.0
    for scheme in options.schemes:
        # This compiles the forms, and brings both programs into the file cache.
        timed(lambda: run_dolfinx(scheme, 4, options.viscosity), 1)
        run_nsverify(options.program, scheme, 4, options.viscosity)
        for cells in options.cells:
            their_time, theirs = timed(lambda: run_dolfinx(scheme, cells, options.viscosity), options.repeats)
            our_time, ours = timed(
                lambda: run_nsverify(options.program, scheme, cells, options.viscosity), options.repeats
            )
            difference = max(abs(ours[name] / error - 1) for name, error in theirs.items())
            worst = max(worst, difference)
            times = f"{their_time:.1f} | {our_time:.2f} | {their_time / our_time:.1f}"
            print(f"| {scheme} | {cells} | {times} | {difference:.0e} |", flush=True)
    if worst > AGREEMENT:
        print(f"The errors differ by more than {AGREEMENT:.1%}.", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
