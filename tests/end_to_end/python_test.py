"""The installed Python package. Usage: python_test.py INPUTS [unittest options]"""

import json
import os
import pathlib
import signal
import sys
import tempfile
import threading
import unittest
import xml.etree.ElementTree as xml

import numpy as np
import rankine

INPUTS = pathlib.Path(sys.argv.pop(1))


class Package(unittest.TestCase):
    def test_it_is_installed_with_its_types(self):
        folder = pathlib.Path(rankine.__file__).parent
        self.assertTrue(folder.is_relative_to(sys.prefix))
        self.assertTrue((folder / "py.typed").exists() and (folder / "_core.pyi").exists())

    def test_it_solves_and_gives_arrays(self):
        case = rankine.Case.load(INPUTS / "cylinder.toml")
        solution = case.set("freestream.mach", np.int64(3)).solve()
        self.assertAlmostEqual(solution.summary["stand_off"], 0.6981187, delta=1e-4)
        state = solution.sample(np.array([[-1, 0], [-3, 1]]))
        np.testing.assert_allclose(state["pressure"], [12.0609647, 1], rtol=2e-4)
        self.assertEqual(state["velocity"].shape, (2, 2))
        wall = solution.walls()["cylinder"]
        np.testing.assert_allclose(np.hypot(*wall.points.T), 1, atol=1e-4)
        ends = wall.cells.T
        heights = np.abs(wall.points[ends[1], 1] - wall.points[ends[0], 1])
        drag = heights @ wall["pressure_coefficient"][ends].mean(axis=0)
        self.assertAlmostEqual(solution.coefficients["drag"], drag, delta=5e-3)
        self.assertAlmostEqual(solution.shocks().points[:, 0].min(), -1.6981187, delta=1e-4)
        field = solution.fields()
        self.assertEqual(field.cells.max() + 1, len(field["mach"]))

        self.assertTrue(xml.fromstring(solution._repr_svg_()).tag.endswith("svg"))
        self.assertIn("drag", solution._repr_html_())
        near = case.set("freestream", {"mach": 3.05}).solve(start=solution)
        self.assertLess(near.summary["iterations"], solution.summary["iterations"])

    def test_a_line_is_sampled_at_numbers(self):
        solution = rankine.Case.load(INPUTS / "nozzle_smooth.toml").solve()
        self.assertEqual(solution.sample([0.1, 0.5, 0.9])["mach"].shape, (3,))
        self.assertAlmostEqual(solution.sample(5)["mach"][0], 1, delta=1e-4)
        self.assertAlmostEqual(solution.shocks().points[0, 0], 7.9395701084, delta=1e-6)

    def test_bad_input_raises(self):
        wedge = rankine.Case.load(INPUTS / "wedge.toml")
        square = [[0, 0], [1, 0], [1, 1]]
        for cause, act in (
            ("nowhere.toml", lambda: rankine.Case.load("nowhere.toml")),
            ("Did you mean 'mach'", lambda: wedge.set("freestream.mahc", 2)),
            ("above 0", lambda: wedge.set("freestream.mach", float("nan"))),
            ("cannot be a value", lambda: wedge.set("freestream.mach", None)),
            ("does not exist", lambda: wedge.copy().set("mesh.file", 'a "b".geo').solve()),
            ("outside the mesh", lambda: wedge.solve().sample([9, 9])),
            ("whole numbers", lambda: wedge.copy().use_mesh(square, [[0, 1, 1.5]], {})),
            ("the point 3", lambda: wedge.copy().use_mesh(square, [[0, 1, 3]], {}).solve()),
        ):
            self.assertRaisesRegex(rankine.InputError, cause, act)

    def test_a_failed_solve_warns(self):
        case = rankine.Case.load(INPUTS / "cylinder.toml")
        with self.assertWarns(rankine.NotConvergedWarning):
            solution = case.solve(progress=lambda step: step.iteration < 2)
        self.assertFalse(solution.converged)
        self.assertIn("NOT CONVERGED", solution._repr_html_())
        self.assertRaises(ZeroDivisionError, case.solve, progress=lambda step: 1 / 0)

    def test_ctrl_c_stops_a_solve_and_keeps_its_state(self):
        signal.signal(signal.SIGINT, signal.default_int_handler)
        case = rankine.Case.load(INPUTS / "cylinder.toml").set("discretization.degree", 5)
        timer = threading.Timer(0.01, os.kill, (os.getpid(), signal.SIGINT))
        with tempfile.TemporaryDirectory() as folder:
            with self.assertRaises(KeyboardInterrupt):
                case.solve(output=folder, notice=lambda _: timer.ident or timer.start())
            summary = json.loads(pathlib.Path(folder, "summary.json").read_text())
            self.assertEqual(summary["failure"], "it was interrupted")
            self.assertTrue(case.set("discretization.degree", 2).solve(restart=folder).converged)


if __name__ == "__main__":
    unittest.main()
