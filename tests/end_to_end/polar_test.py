"""rankine polar. Usage: polar_test.py PROGRAM [unittest options]"""

import csv
import math
import os
import resource
import signal
import sys
import time
import unittest
from pathlib import Path

from harness import ROOT, InScratch

sys.path.insert(0, str(ROOT / "perf"))
from flows.gas import turn  # noqa: E402

HALF_ANGLE = math.atan(0.1)


def diamond(mach, degrees):
    """Lift, drag and moment about the quarter chord, by shock-expansion theory."""
    alpha = math.radians(degrees)
    normal = axial = moment = 0
    for side in (1, -1):
        local, front = turn(mach, HALF_ANGLE - side * alpha, 1.4)
        rear = front * turn(local, -2 * HALF_ANGLE, 1.4)[1]
        normal -= side * (front + rear) / 2
        axial += 0.05 * (front - rear)
        moment += side * (rear / 4 + 0.025 * 0.05 * (front - rear))
    cos, sin = math.cos(alpha), math.sin(alpha)
    loads = (normal * cos - axial * sin, normal * sin + axial * cos, moment)
    return [load / (0.7 * mach**2) for load in loads]


class Polar(InScratch):
    def setUp(self):
        super().setUp()
        (self.folder / "a.dat").write_text("diamond\n1 0\n0.5 0.05\n0 0\n0.5 -0.05\n1 0\n")
        (self.folder / "a.toml").write_text("mesh.file = 'a.dat'\nfreestream.mach = 2\n")

    def rows(self, name="a_polar.out"):
        with open(self.folder / name / "polar.csv") as table:
            return list(csv.DictReader(table))

    def assert_exact(self, rows):
        for row in rows:
            exact = diamond(float(row["mach"]), float(row["angle"]))
            for name, value in zip(("lift", "drag", "moment"), exact, strict=True):
                self.assertAlmostEqual(float(row[name]), value, delta=1e-4, msg=row)
                self.assertAlmostEqual(float(row[name]), value, delta=float(row[f"{name}_error"]))

    def test_threads_and_ranks_share_the_points(self):
        command = ("polar", "a.toml", "--angle=0:4:1", "--output")
        logs = {
            "threads": self.rankine(*command, "threads", "--threads=2"),
            "ranks": self.on(2, *command, "ranks"),
        }
        for name, log in logs.items():
            self.assertEqual(sum("+/-" in line for line in log.splitlines()), 5, log)
            self.assert_exact(self.rows(name))
            self.assertEqual(list((self.folder / name).glob(".*")), [])
            points = [self.summary(f"{name}/mach2_angle{angle}") for angle in range(5)]
            self.assertEqual({(point["ranks"], point["threads"]) for point in points}, {(1, 1)})

    def test_a_killed_helper_loses_only_its_point(self):
        command = ("polar", "a.toml", "--angle=0:4:1", "--threads=2")
        process = self.start(*command)
        while len(list(self.folder.glob("a_polar.out/mach*"))) < 2:
            self.assertIsNone(process.poll())
            time.sleep(0.005)
        children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
        os.kill(int(children[0]), signal.SIGKILL)
        self.assertIn("was killed", process.communicate()[0])
        self.assertEqual(process.returncode, 3)
        self.assertEqual(self.rankine(*command).count("(resumed)"), 4)
        self.assert_exact(self.rows())

    def test_a_transonic_point_is_that_of_a_fresh_solve_in_fewer_steps(self):
        case = ROOT / "inputs/airfoil.toml"
        self.rankine("run", case)
        self.rankine("polar", case, "--angle", "1:2:0.5", "--threads=1")
        middle = self.summary("airfoil_polar.out/mach0.7_angle1.5")
        fresh = self.summary("airfoil.out")
        continued = self.summary("airfoil_polar.out/mach0.7_angle2")
        self.assertLess(continued["iterations"], 0.7 * fresh["iterations"])
        self.assertLess(continued["iterations"], 0.7 * middle["iterations"])
        for name in fresh["coefficients"]:
            bar = sum(run["uncertainty"]["coefficients"][name] for run in (fresh, continued))
            values = (run["coefficients"][name] for run in (fresh, continued))
            self.assertAlmostEqual(*values, delta=bar, msg=name)
        self.assertLess(max(run["errors"]["enthalpy"] for run in (fresh, continued)), 1e-5)

    def test_it_sweeps_any_key_and_tabulates_each_wall(self):
        self.rankine("polar", "a.toml", "--angle", "2", "--vary", "reference.area=1,2")
        rows = self.rows()
        self.assertEqual([row["reference.area"] for row in rows], ["1", "2"])
        for row in rows:
            lift = float(row["wall_coefficients.airfoil.lift"]) * float(row["reference.area"])
            self.assertAlmostEqual(lift, diamond(2, 2)[0], delta=1e-4)
            self.assertLess(float(row["wall_coefficients.airfoil.lift_error"]), 1e-3)
            self.assertAlmostEqual(float(row["boundaries.farfield.mass_flow"]), 0, delta=1e-5)

    def test_it_follows_the_theory_and_resumes(self):
        command = ("polar", "a.toml", "--mach", "2,2.2", "--angle", "-1:3:2", "--threads=2")
        process = self.start(*command)
        while "+/-" not in process.stdout.readline():
            self.assertIsNone(process.poll())
        process.terminate()
        self.assertEqual(process.wait(), 3)
        done = sum(row["converged"] == "true" for row in self.rows())
        self.assertIn(done, range(1, 6))
        self.assertEqual(self.rankine(*command).count("(resumed)"), done)
        rows = self.rows()
        self.assertEqual(
            [(row["mach"], row["angle"]) for row in rows],
            [(mach, angle) for mach in ("2", "2.2") for angle in ("-1", "1", "3")],
        )
        self.assert_exact(rows)
        self.assertIn("Mach 2.2", (self.folder / "a_polar.out/polar.svg").read_text())

        # Another case is not taken for this one.
        log = self.rankine("polar", "a.toml", "--angle=1", "--set=reference.area=2")
        self.assertNotIn("resumed", log)
        self.assertAlmostEqual(float(self.rows()[0]["lift"]), diamond(2, 1)[0] / 2, delta=1e-4)

    def test_a_failed_point_is_marked_and_stops_no_other(self):
        # At Mach 1.2 the bow shock does not fit in this domain.
        log = self.rankine("polar", ROOT / "inputs/cylinder.toml", "--mach=1.2,3", status=3)
        self.assertIn("FAILED", log)
        failed, solved = self.rows("cylinder_polar.out")
        self.assertEqual((failed["converged"], failed["drag"]), ("false", ""))
        self.assertIn("inflow", failed["failure"])
        self.assertEqual(solved["converged"], "true")

    def test_a_point_that_cannot_be_written_exits_1(self):
        def limit_files():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (12000, 12000))

        log = self.rankine("polar", "a.toml", "--angle=0,1", status=1, preexec_fn=limit_files)
        self.assertIn("cannot write", log)
        self.rankine("polar", "a.toml", "--angle=0,1")
        self.assert_exact(self.rows())

    def test_bad_lists_exit_2_and_write_nothing(self):
        for option in ("--angle=0:4", "--angle=4:0:1", "--angle=0:1:0", "--mach=two", "--mach=0,2"):
            self.rankine("polar", "a.toml", option, status=2)
        self.assertIn(
            "needs a body", self.rankine("polar", ROOT / "inputs/nozzle.toml", "--mach=2", status=2)
        )
        self.assertIn("3001 points", self.rankine("polar", "a.toml", "--angle=0:3:0.001", status=2))
        self.assertEqual(list(self.folder.glob("*.out")), [])


if __name__ == "__main__":
    unittest.main()
