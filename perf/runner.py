"""Runs the program on the cylinder case, and measures the whole process."""

import json
import os
import subprocess
import tempfile
import time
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

    def error(self, name: str) -> float:
        return float(self.summary.get("errors", {}).get(name, "inf"))


def run_cylinder(program: str, threads: int, settings: dict[str, object]) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        command = [program, "run", str(ROOT / "inputs/cylinder.toml")]
        command += ["--output", folder, "--threads", str(threads)]
        for key, value in settings.items():
            command += ["--set", f"{key}={value}"]
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        path = Path(folder) / "summary.json"
        summary = json.loads(path.read_text()) if path.exists() else {}
    return Run(os.waitstatus_to_exitcode(status), seconds, usage.ru_maxrss / 1024, summary)


def save(name: str, results: object) -> None:
    folder = ROOT / "perf.out"
    folder.mkdir(exist_ok=True)
    (folder / f"{name}.json").write_text(json.dumps(results, indent=2) + "\n")
