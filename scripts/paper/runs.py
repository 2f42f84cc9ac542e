"""Runs the program, a run to each core, and reads what it writes."""

import csv
import json
import os
import subprocess
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parents[2]
Settings = dict[str, object]
Column = NDArray[np.float64]

ONE_NODE: Settings = {"tracking.parametrization": "one_node", "tracking.alpha": 0}
FIXED: Settings = {"tracking.enabled": "false", "tracking.capture": "true"}
ADAPTIVE: Settings = {**FIXED, "adaptation.indicator": "h_enriched"}


class Output:
    """The folder of a run, which may still be going on."""

    def __init__(self, folder: Path, process: Future[None]) -> None:
        self._folder = folder
        self._process = process

    def path(self, name: str) -> Path:
        self._process.result()
        return self._folder / name

    def summary(self) -> dict[str, Any]:
        return dict(json.loads(self.path("summary.json").read_text()))

    def columns(self, table: str, *names: str, **where: object) -> list[Column]:
        """Columns of a CSV table, from the rows that have the given values."""
        with self.path(f"{table}.csv").open() as file:
            rows = [r for r in csv.DictReader(file) if all(r[k] == str(where[k]) for k in where)]
        return [np.array([float(row[name]) for row in rows]) for name in names]

    def errors(self) -> tuple[Column, Column]:
        """The element counts and the errors of a study's converged solves."""
        elements, errors = self.columns("study", "elements", "error", converged="true")
        return elements, errors


class Runner:
    def __init__(self, program: str, folder: Path) -> None:
        self._program = program
        self._folder = folder
        self._pool = ThreadPoolExecutor(len(os.sched_getaffinity(0)))
        self._count = 0

    def start(self, command: str, case: str | Path, settings: Settings, *options: str) -> Output:
        self._count += 1
        path = ROOT / "inputs" / f"{case}.toml" if isinstance(case, str) else case
        folder = self._folder / f"{self._count:03}_{command}_{path.stem}"
        words = [self._program, command, str(path), "--output", str(folder), "--threads", "1"]
        words += [f"--set={key}={value}" for key, value in settings.items()]

        def run() -> None:
            done = subprocess.run([*words, *options], capture_output=True, text=True, check=False)
            if done.returncode not in (0, 3):
                raise RuntimeError(f"{' '.join(words)}: {done.stderr}")

        return Output(folder, self._pool.submit(run))

    def solve(self, case: str | Path, degree: int, settings: Settings) -> Output:
        return self.start("run", case, {"discretization.degree": degree, **settings})

    def study(
        self, case: str | Path, degree: int, elements: Sequence[int], settings: Settings
    ) -> Output:
        counts = ",".join(map(str, elements))
        return self.start("study", case, settings, f"--degrees={degree}", f"--elements={counts}")

    def adapt(self, case: str, degree: int, elements: int, rounds: int) -> Output:
        options = (f"--degrees={degree}", "--adaptive", f"--levels={rounds}")
        # Bisection must not happen to put a vertex on the jump.
        mesh = {"mesh.elements": elements, "mesh.shift": 0.137}
        return self.start("study", case, {**ADAPTIVE, **mesh}, *options)

    def with_default_formulation(self, case: str) -> Path:
        """A copy of a shipped case without its [tracking] section."""
        sections = (ROOT / "inputs" / f"{case}.toml").read_text().split("\n[")
        text = "\n[".join(s for s in sections if not s.startswith("tracking]"))
        self._folder.mkdir(parents=True, exist_ok=True)
        path = self._folder / f"{case}_default.toml"
        path.write_text(text.replace('file = "', f'file = "{ROOT}/inputs/'))
        return path


def order(study: Output, least_elements: int = 0) -> float:
    """The slope of the line that best fits a 1D study's errors, above round-off."""
    elements, errors = study.errors()
    kept = (elements >= least_elements) & (errors > 1e-11)
    return float(-np.polyfit(np.log(elements[kept]), np.log(errors[kept]), 1)[0])
