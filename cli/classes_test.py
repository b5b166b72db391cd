"""Signals, allocations, games and matrices, solved from files."""

import unittest
from typing import Any

from harness_test import InFolder


class ClassesFromFiles(InFolder):
    def words(self, problem: str, text: str) -> tuple[str, ...]:
        (self.folder / "data").write_text(text)
        return ("solve", "data", "--problem", problem)

    def solved(self, problem: str, text: str, *flags: str) -> dict[str, Any]:
        solution: dict[str, Any] = self.document(*self.words(problem, text), *flags)["solutions"][0]
        return solution

    def assert_near(self, found: list[float], expected: list[float]) -> None:
        self.assertEqual(len(found), len(expected))
        for one, other in zip(found, expected, strict=True):
            self.assertAlmostEqual(one, other, places=5)

    def test_water_fills_a_row_or_a_column_to_the_known_level(self) -> None:
        for text in ("1 2 4 0.25\n", "gain\n1\n2\n4\n0.25\n"):
            found = self.solved("water-filling", text, "--with", "budget=1")
            self.assertAlmostEqual(found["objective"], 1.8123787564307907, places=14)
            self.assertAlmostEqual(1 / found["multipliers"][0], 0.875, places=14)
            self.assertEqual(found["x"], [0, 0.375, 0.625, 0])

    def test_the_die_has_its_known_law_or_a_certificate(self) -> None:
        for text in ("1,2,3,4,5,6\n", "face\n1\n2\n3\n4\n5\n6\n"):
            found = self.solved("max-entropy", text, "--with", "bounds=2.5")
            self.assertAlmostEqual(found["multipliers"][0], 0.371048938081033, places=14)
            self.assertAlmostEqual(found["x"][0], 0.34749407, places=8)
            self.assertAlmostEqual(found["x"][5], 0.05435317, places=8)
            self.assertEqual(self.solved("max-entropy", text, "--with", "bounds=0.5")["status"], "infeasible")

    def test_the_column_player_minimises(self) -> None:
        self.assert_near(self.solved("matrix-game", "3 -1\n-2 1\n")["x"], [2 / 7, 5 / 7])

    def test_a_listed_zero_is_observed_and_a_nan_is_not(self) -> None:
        market = "%%MatrixMarket matrix coordinate real general\n2 2 3\n1 1 2\n1 2 0\n2 1 1\n"
        listed = self.solved("matrix-completion", market, "--lambda", "0.5")
        table = self.solved("matrix-completion", "2,0\n1,NaN\n", "--lambda", "0.5")
        self.assertEqual(len(listed["multipliers"]), 3)
        self.assertEqual(listed["x"], table["x"])

    def test_an_image_is_denoised_into_an_image(self) -> None:
        image = "P2\n3 2\n255\n0 0 255\n0 0 255\n"
        found = self.solved("total-variation", image, "--lambda", "0.4", "--output", "clean.pgm")
        self.assert_near(found["x"], [0.2, 0.2, 0.6] * 2)
        written = (self.folder / "clean.pgm").read_bytes()
        self.assertEqual(written.split()[1:3], [b"3", b"2"])

    def test_unfit_data_are_refused_with_what_would_do(self) -> None:
        self.refused("gain 2 is -3", *self.words("water-filling", "1 -3\n"))
        self.refused("one row or one column", *self.words("water-filling", "1 2\n3 4\n"))
        self.refused(
            "each of the 2 moments", *self.words("max-entropy", "1 2\n3 4\n5 6\n"), "--with", "bounds=1"
        )
        self.refused("blur ≥ 0", *self.words("total-variation", "1 2 3\n"), "--with", "blur=-1")
        huge = "%%MatrixMarket matrix coordinate real general\n50000 50000 1\n1 1 2\n"
        self.refused("max-work", *self.words("matrix-completion", huge))
        self.refused("--max-dimension", *self.words("total-variation", huge))


if __name__ == "__main__":
    unittest.main()
