"""Runs the program on a shipped case, and measures the whole process."""

import json
import os
import re
import subprocess
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]

# Stand-off over radius by Mach number, from a spectral shock-fitting computation.
STAND_OFF = {2: 1.328411, 3: 0.6981187, 5: 0.4792670, 10: 0.4012867}


@dataclass
class Run:
    status: int
    seconds: float
    megabytes: float
    summary: dict[str, Any]
    phases: dict[str, float]

    def error(self, name: str) -> float:
        return float(self.summary.get("errors", {}).get(name, "inf"))


def mpirun(ranks: int) -> tuple[str, ...]:
    return ("mpirun", "--allow-run-as-root", "--oversubscribe", "--quiet", "-n", str(ranks))


def run_case(
    program: str,
    case: str | Path,
    threads: int,
    settings: Mapping[str, object],
    *options: str,
    launcher: Sequence[str] = (),
    output: Path | None = None,
) -> Run:
    """`case` is a file, or the name of a shipped one. The memory is that of the largest process.
    The phases are those that --profile prints."""
    file = case if isinstance(case, Path) else ROOT / f"inputs/{case}.toml"
    with tempfile.TemporaryDirectory() as scratch:
        folder = output or Path(scratch)
        command = [*launcher, program, "run", str(file), *options]
        command += ["--output", str(folder), "--threads", str(threads)]
        command += [f"--set={key}={value}" for key, value in settings.items()]
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            log = process.stdout.read() if process.stdout else ""
            _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        path = folder / "summary.json"
        summary = json.loads(path.read_text()) if path.exists() else {}
    phases = {
        name: float(s) for name, s in re.findall(r"^(\S.*?) +([\d.]+) +[\d.]+% +\d+$", log, re.M)
    }
    return Run(os.waitstatus_to_exitcode(status), seconds, usage.ru_maxrss / 1024, summary, phases)


def median(runs: Sequence[Run]) -> Run:
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def output_path(name: str) -> Path:
    (ROOT / "perf.out").mkdir(exist_ok=True)
    return ROOT / "perf.out" / name


def save(name: str, results: object) -> None:
    output_path(f"{name}.json").write_text(json.dumps(results, indent=2) + "\n")


def print_table(rows: Sequence[Sequence[object]]) -> None:
    lines = [f"| {' | '.join(map(str, row))} |" for row in rows]
    print("", lines[0], "|---" * len(rows[0]) + "|", *lines[1:], "", sep="\n", flush=True)


def judge(targets: Mapping[str, bool]) -> int:
    """Prints the verdicts, and returns the exit status."""
    for target, met in targets.items():
        print(f"{'met' if met else 'MISSED'}: {target}")
    return 0 if all(targets.values()) else 1
