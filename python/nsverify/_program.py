"""Calls the program."""

import os
import shutil
import subprocess

PASS, FAIL, BAD_INPUT, INCONCLUSIVE = range(4)


class InputError(ValueError):
    """The program refused its input. The text is its own message."""


def run(arguments: list[str], text: str = "") -> subprocess.CompletedProcess[str]:
    """Returns only if the program has come to a verdict or a result."""
    name = os.environ.get("NSVERIFY_PROGRAM", "nsverify")
    program = shutil.which(name)
    if program is None:
        raise FileNotFoundError(f"There is no program {name!r}. Put it on the PATH, or its path in NSVERIFY_PROGRAM.")
    done = subprocess.run([program, *arguments], input=text, capture_output=True, encoding="utf-8")
    if done.returncode == BAD_INPUT:
        raise InputError(done.stderr.strip())
    if done.returncode not in (PASS, FAIL, INCONCLUSIVE):
        raise RuntimeError(f"{program} ended with the status {done.returncode}.\n{done.stderr}")
    return done
