"""Other people's tables and names, which no report may break on."""

import csv
import math
import subprocess
from pathlib import Path

MARKUP = "<script>document.title='x'</script> <img src=x> &#xZ ]]> a_b^c {d} \\e $f% ~@ `g` \"h\" it's -- [*]"
LETTERS = "error λ‖∇ũ‖₂ ± µ° błąd Größe ошибка 误差 😀"
LONG = ["W" * 150, "solver:" + ",".join(f"parameter-{i}=1e-{i}" for i in range(12)), "several words, " * 30]


def judge(program: str, folder: Path, names: list[str], levels: int, orders: tuple[int, ...] = (2,)) -> Path:
    """The output of `rates` on a table with these columns, which take turns in having these orders."""
    folder.mkdir()
    with open(folder / "table.csv", "w", newline="", encoding="utf-8") as file:
        table = csv.writer(file)
        table.writerow(["h", *names])
        for level in range(levels):
            h = math.pow(2, -1 - level * min(1, 12 / levels))
            table.writerow([h, *((i + 1) * h ** orders[i % len(orders)] for i in range(len(names)))])
    words = [program, "rates", "table.csv", "--expect", "2", "--out", "out"]
    ended = subprocess.run(words, cwd=folder, capture_output=True, text=True, check=False)
    assert ended.returncode == (0 if min(orders) >= 2 else 1) and "warning" not in ended.stderr, ended.stderr
    return folder / "out"


def compare(program: str, folder: Path, count: int) -> Path:
    """The output of `external` on so many commands with long names, whose errors coincide."""
    folder.mkdir()
    commands = [f"awk -v scheme_with_a_long_name_{i}=1 -v h={{h}} -f error.awk" for i in range(count)]
    (folder / "error.awk").write_text('BEGIN { print "error =", h * h }\n')
    words = [program, "external", *commands, "--cells", "4,8,16,32", "--expect", "2", "--out", "out"]
    ended = subprocess.run(words, cwd=folder, capture_output=True, text=True, check=False)
    assert ended.returncode == 0, ended.stderr
    return folder / "out"
