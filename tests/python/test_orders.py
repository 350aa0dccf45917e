import math
from pathlib import Path

import numpy as np
import pytest

import nsverify

H = np.array([1 / 8, 1 / 16, 1 / 32, 1 / 64])


def test_the_right_order_passes_from_any_sequence_in_any_order() -> None:
    nsverify.assert_order(H, 3 * H**2, 2)
    nsverify.assert_order(list(H[::-1]), (3 * h**2 for h in H[::-1]), "2")
    nsverify.assert_order(H.astype(np.float32), (1e-6 * H**3).astype(np.float32), 3)


def test_a_lost_order_fails_with_its_rates() -> None:
    with pytest.raises(nsverify.OrderFailed, match="rates 1.00, 1.00, 1.00"):
        nsverify.assert_order(H, 3 * H, 2)


def test_an_error_that_is_no_number_fails() -> None:
    for last in (math.nan, math.inf):
        with pytest.raises(nsverify.OrderFailed):
            nsverify.assert_order(H, [*H[:-1] ** 2, last], 2)


def test_scattered_rates_are_inconclusive() -> None:
    with pytest.raises(nsverify.OrderInconclusive):
        nsverify.assert_order(H, [1, 0.1, 0.06, 0.005], 2)


def test_options_reach_the_program(tmp_path: Path) -> None:
    with pytest.raises(AssertionError):
        nsverify.assert_order(H, H**1.7, 2)
    nsverify.assert_order(H, H**1.7, 2, tolerance=0.4, out=tmp_path / "a report")
    assert (tmp_path / "a report" / "report.md").is_file()


def test_bad_input_is_no_verdict() -> None:
    with pytest.raises(nsverify.InputError, match="4 sizes and 3 errors"):
        nsverify.assert_order(H, H[1:], 2)
    with pytest.raises(nsverify.InputError, match="expect"):
        nsverify.assert_order(H, H**2, -2)


def test_a_missing_program_is_named(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    monkeypatch.setenv("NSVERIFY_PROGRAM", str(tmp_path / "absent"))
    with pytest.raises(FileNotFoundError, match="absent"):
        nsverify.assert_order(H, H**2, 2)
