"""Runs the built program as a user would. Usage: program_test.py PROGRAM [unittest options]"""

import contextlib
import csv
import os
import pty
import random
import re
import resource
import signal
import subprocess
import time
import unittest

from harness import CYLINDER, PROGRAM, ROOT, WEDGE, InScratch


class Run(InScratch):
    def test_threads_do_not_change_the_answer(self):
        if "back end OpenMP" not in self.rankine("--version"):
            self.skipTest("the kernels do not run on host threads")
        for threads in "12":
            log = self.rankine("run", CYLINDER, "--threads", threads, "--output", threads)
        one, two = self.summary("1"), self.summary("2")
        self.assertEqual((one["threads"], two["threads"], one["backend"]), (1, 2, "OpenMP"))
        self.assertAlmostEqual(one["stand_off"], two["stand_off"], delta=1e-7)
        self.assertAlmostEqual(
            one["probes"][1]["pressure"], two["probes"][1]["pressure"], delta=1e-7
        )
        self.assertNotRegex(log, "[\r\x1b]")
        with open(self.folder / "2/history.csv") as table:
            self.assertEqual(int(list(csv.DictReader(table))[-1]["iteration"]), two["iterations"])

    def test_bad_input_exits_2_and_writes_nothing(self):
        self.assertIn("nowhere.toml", self.rankine("run", "nowhere.toml", status=2))
        self.assertIn("mesh.fiel", self.rankine("run", WEDGE, "--set", "mesh.fiel=1", status=2))
        self.assertIn("checkpoint", self.rankine("run", WEDGE, "--restart", ".", status=2))
        self.assertIn("--bogus", self.rankine("run", WEDGE, "--bogus", status=2))
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_failed_solve_exits_3_and_keeps_its_state(self):
        self.rankine("run", WEDGE)
        self.rankine("run", WEDGE, "--set", "solver.max_iterations=2", status=3)
        self.assertFalse(self.summary("wedge.out")["converged"])
        self.assertIn("Not converged", (self.folder / "wedge.out/report.html").read_text())
        self.rankine("run", WEDGE, "--restart", "wedge.out")

    def test_other_files_are_never_overwritten(self):
        (self.folder / "history.csv").write_text("mine")
        for output in (".", "history.csv", "history.csv/inside"):
            log = self.rankine("run", WEDGE, "--output", output, status=2)
            self.assertIn("output folder", log)
            self.assertNotIn("|R|", log)
        self.assertEqual((self.folder / "history.csv").read_text(), "mine")

    def test_every_example_is_written_whole(self):
        for case in sorted((ROOT / "inputs").glob("*.toml")):
            self.rankine("init", case.stem)
            self.assertIn("boundary", self.rankine("check", case.name))
        self.assertIn("already here", self.rankine("init", status=2))
        self.assertIn("Did you mean 'wedge'", self.rankine("init", "wedg", status=2))

    def test_no_script_ends_the_program_with_status_0(self):
        (self.folder / "last.geo").write_text("Exit;\n")
        (self.folder / "a.geo").write_text('Include StrCat("la", "st.geo");\n')
        log = self.rankine("run", WEDGE, f"--set=mesh.file={self.folder / 'a.geo'}", status=2)
        self.assertRegex(log, "a.geo: .*Exit")

    def test_check_lists_and_draws_a_boundary(self):
        self.assertIn(
            "'cylinder': curved, length 1.5708", self.rankine("check", ROOT / "inputs/cylinder.geo")
        )
        sheet = self.folder / "cylinder.faces.svg"
        self.assertIn("outflow", sheet.read_text())
        sheet.write_text("mine")
        self.assertIn("not drawn", self.rankine("check", ROOT / "inputs/cylinder.geo"))
        self.assertEqual(sheet.read_text(), "mine")

    def test_a_terminal_gets_a_line_a_stage(self):
        def on_terminal(*options):
            reader, writer = pty.openpty()
            environment = {**os.environ, "TERM": "xterm"}
            command = [PROGRAM, "run", CYLINDER, *options]
            with subprocess.Popen(command, cwd=self.folder, stdout=writer, env=environment):
                os.close(writer)
                text = b""
                with contextlib.suppress(OSError):  # That is how a terminal ends.
                    while chunk := os.read(reader, 4096):
                        text += chunk
            os.close(reader)
            return text.decode().split("\r\n")

        lines = on_terminal()
        kept = [line.split("\r\x1b[K")[-1] for line in lines]
        self.assertEqual(sum(line.startswith("track  p=1") for line in kept), 1)
        self.assertGreater(sum(line.count("track  p=1") for line in lines), 3)
        piped = self.rankine("run", CYLINDER)
        self.assertEqual("".join(on_terminal("--verbose")).count("|R|"), piped.count("|R|"))
        self.assertLess(2 * "".join(kept).count("|R|"), piped.count("|R|"))

    def test_space_time_slices_hold_the_exact_solution(self):
        self.rankine("run", ROOT / "inputs/burgers_spacetime.toml", "--output", "out")
        with open(self.folder / "out/slices.csv") as table:
            rows = [
                (float(r["t"]), float(r["x"]), float(r["value"])) for r in csv.DictReader(table)
            ]
        self.assertEqual({t for t, _, _ in rows}, {0.2, 0.4, 0.6})
        for t, x, value in rows:
            s = (1 + 3 * t) ** 0.5
            exact = 4 if x < 1 + s * (4 * s - 7) / 3 else 3 * (x - 1) / s**2
            self.assertAlmostEqual(value, exact, delta=1e-3)


class NoLostWork(InScratch):
    CASE = ("run", CYLINDER, "--set", "discretization.degree=2", "--output", "out")

    def test_signals_stop_at_a_checkpoint_that_repeats_the_run(self):
        self.rankine(*self.CASE)
        whole = self.summary("out")
        for number, line in ((signal.SIGINT, " start"), (signal.SIGTERM, "p=1")):
            process = self.start(*self.CASE)
            while line not in process.stdout.readline():
                self.assertIsNone(process.poll())
            process.send_signal(number)
            self.assertEqual(process.wait(), 3)
            self.assertFalse(self.summary("out")["converged"])
            self.rankine(*self.CASE, "--restart", "out")
            self.assertEqual(self.summary("out")["probes"], whole["probes"])

    def test_a_signal_that_comes_twice_still_leaves_the_solution(self):
        process = self.start(*self.CASE, "--set=discretization.degree=5")
        while "p=3" not in process.stdout.readline():
            self.assertIsNone(process.poll())
        for _ in range(2):
            process.terminate()
            time.sleep(0.002)
        self.assertEqual(process.wait(), 3)
        self.assertEqual(self.summary("out")["failure"], "it was interrupted")
        self.assertTrue((self.folder / "out/solution.vtu").exists())

    def test_a_second_run_is_kept_out_of_the_folder(self):
        process = self.start(*self.CASE, "--set=discretization.degree=4")
        while "p=" not in process.stdout.readline():
            self.assertIsNone(process.poll())
        process.send_signal(signal.SIGSTOP)
        self.assertIn("another run", self.rankine("run", WEDGE, "--output=out", status=2))
        process.send_signal(signal.SIGCONT)
        process.communicate()
        self.assertEqual((process.returncode, self.summary("out")["degree"]), (0, 4))

    def test_kill_leaves_a_whole_checkpoint(self):
        draw = random.Random(1)
        self.rankine(*self.CASE)
        for _ in range(5):
            process = self.start(*self.CASE)
            process.stdout.readline()
            time.sleep(draw.uniform(0, 0.9))
            process.kill()
            process.wait()
            self.rankine(*self.CASE, "--restart", "out")

    def test_a_full_disk_leaves_the_earlier_checkpoint(self):
        self.rankine(*self.CASE, "--set", "solver.max_iterations=3", status=3)
        before = (self.folder / "out/checkpoint").read_bytes()

        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))

        self.assertIn("cannot write", self.rankine(*self.CASE, status=1, preexec_fn=limit))
        self.assertEqual((self.folder / "out/checkpoint").read_bytes(), before)
        self.assertFalse(self.summary("out")["converged"])


class Mpi(InScratch):
    CASE = ("run", CYLINDER, "--set", "discretization.degree=2")

    def assert_same(self, first, second):
        a, b = self.summary(first), self.summary(second)
        self.assertEqual((a["elements"], a["iterations"]), (b["elements"], b["iterations"]))
        for one, other in zip(a["probes"], b["probes"], strict=True):
            self.assertAlmostEqual(one["pressure"], other["pressure"], delta=1e-8)

    def test_ranks_do_not_change_the_answer(self):
        adapted = (*self.CASE, "--set=adaptation.rounds=1", "--set=discretization.degree=1")
        wedge = ("run", ROOT / "inputs/wedge_3d.toml")
        searched = (*wedge, "--set=tracking.start=first_order")
        for case, edit in (
            (self.CASE, ""),
            (adapted, "refining"),
            (searched, "mesh repair"),
            (wedge, "elements along 1 shocks"),
        ):
            self.rankine(*case, "--output", "alone")
            for ranks in (1, 2, 3):
                log = self.on(ranks, *case, "--output", "out")
                self.assertEqual(log.count("converged after"), 1)
                self.assertIn(edit, log)
                self.assertEqual(self.summary("out")["ranks"], ranks)
                self.assert_same("alone", "out")
        self.assertAlmostEqual(self.summary("out")["probes"][1]["pressure"], 1.7065786040, 8)

    def test_other_formulations_give_the_same_answer(self):
        for name, *settings in (
            ("wedge", "--set=solver.jacobian=matrix_free"),
            ("wedge", "--set=tracking.start=viscous"),
            ("nozzle", "--set=output.probes=[0.3]"),
        ):
            case = ("run", ROOT / f"inputs/{name}.toml", *settings)
            self.rankine(*case, "--output", "alone")
            self.on(2, *case, "--output", "out")
            self.assert_same("alone", "out")

    def test_ranks_do_not_change_the_heating(self):
        case = ("run", ROOT / "inputs/heating.toml", "--set=freestream.reynolds=3e3")
        self.rankine(*case, "--output", "alone")
        self.on(2, *case, "--output", "out")
        alone, shared = (self.summary(name)["heat_load"]["body"] for name in ("alone", "out"))
        self.assertAlmostEqual(shared / alone, 1, delta=1e-5)

    def test_schwarz_preconditioning_finds_the_exact_shock(self):
        for ranks, case, overlap in (
            (2, WEDGE, 0),
            (3, WEDGE, 1),
            (2, ROOT / "inputs/wedge_3d.toml", 2),
        ):
            settings = ("--set=solver.factorization=schwarz", f"--set=solver.overlap={overlap}")
            self.on(ranks, "run", case, *settings, "--output", "out")
            self.assertAlmostEqual(self.summary("out")["probes"][1]["pressure"], 1.7065786040, 8)

    def test_incomplete_factors_find_the_exact_shock(self):
        for ranks, case in ((3, WEDGE), (2, ROOT / "inputs/wedge_3d.toml")):
            self.on(ranks, "run", case, "--set=solver.fill=1", "--output", "out")
            self.assertAlmostEqual(self.summary("out")["probes"][1]["pressure"], 1.7065786040, 8)

    def test_overlap_saves_krylov_iterations(self):
        def count(*settings, ranks=2):
            self.on(
                ranks,
                *self.CASE,
                "--set=solver.max_iterations=5",
                *settings,
                "--output=out",
                status=3,
            )
            return self.summary("out")["krylov_iterations"]

        schwarz = "--set=solver.factorization=schwarz"
        self.assertGreater(count(schwarz, "--set=solver.overlap=0"), count(schwarz))
        # Matrix-free products have the same block triangular preconditioner, with complete factors.
        complete = count("--set=solver.jacobian=matrix_free")
        self.assertEqual(count(schwarz, "--set=solver.overlap=20"), complete)
        # Ifpack2 shuffles the rows that come from more than one rank.
        self.assertEqual(count(schwarz, "--set=solver.overlap=20", ranks=4), complete)

    def test_a_checkpoint_restarts_on_another_number_of_ranks(self):
        self.rankine(*self.CASE, "--output", "alone")
        log = self.on(3, *self.CASE, "--set=solver.max_iterations=5", "--output=out", status=3)
        self.assertEqual(log.count("did not converge"), 1)
        self.on(2, *self.CASE, "--restart=out", "--output=out")
        self.assert_same("alone", "out")

    def test_a_failure_on_any_rank_ends_all_with_one_message(self):
        (self.folder / "file").touch()
        for cause, ranks, arguments, odd in (
            ("mesh.fiel", 3, ("run", WEDGE, "--set=mesh.fiel=1"), None),
            ("output folder", 3, ("run", WEDGE, "--output=file"), None),
            ("rank 1: .*nowhere.geo", 3, ("run", WEDGE), "--set=mesh.file=nowhere.geo"),
            ("different cases", 3, ("run", WEDGE), "--set=freestream.mach=3"),
            ("without mpirun", 2, ("study", WEDGE), None),
        ):
            log = self.on(ranks, *arguments, odd=odd, status=2)
            self.assertRegex(log, cause)
            self.assertEqual(log.count("rankine: error"), 1, log)


class Manual(InScratch):
    def test_its_commands_run(self):
        """A block that opens with `// NAME` or `# NAME` is a file; lines of `rankine` are run."""
        ran = 0
        environment = {**os.environ, "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}"}
        for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]:
            folder = self.folder / page.stem
            folder.mkdir()
            for block in re.findall(r"```\w*\n(.*?)```", page.read_text(), re.DOTALL):
                if name := re.match(r"(?://|#) (\w+\.(?:geo|toml))\n", block):
                    (folder / name[1]).write_text(block)
                for command in re.findall(r"^rankine [^#\n]*", block, re.MULTILINE):
                    # The rocket's rounds take minutes, and have a validation test of their own.
                    is_long = re.match(r"rankine run (rocket|vehicle)", command)
                    subprocess.run(
                        command + (" --set accuracy.relative=0.1" if is_long else ""),
                        shell=True,
                        cwd=folder,
                        env=environment,
                        check=True,
                        stdout=subprocess.DEVNULL,
                    )
                    ran += 1
        self.assertGreater(ran, 5)

    def test_its_links_and_scripts_exist(self):
        for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
            text = page.read_text()
            prose = re.sub(r"```.*?```", "", text, flags=re.DOTALL)
            for link in re.findall(r"\]\((?!http)([^)#]+)", prose):
                self.assertTrue((page.parent / link).exists(), f"{page.name}: {link}")
            for path in re.findall(
                r"\b(?:scripts|perf|inputs|src|kernels|examples)/[\w./-]*\w", text
            ):
                self.assertTrue((ROOT / path).exists(), f"{page.name}: {path}")


if __name__ == "__main__":
    unittest.main()
