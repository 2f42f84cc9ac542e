"""Places the element kernels on the roofline that the same run measures."""

import argparse
import json
import os
import subprocess
import sys
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
from plots import log_panel, save_plot
from runner import judge, print_table, save

KERNELS = ("residual", "jacobian", "stored_product", "matrix_free_product")
LEAST_SHARE = {"residual": 0.3, "jacobian": 0.3, "stored_product": 0.7}
LEAST_SPEED_UP = 1.7
JUDGED_DEGREE, JUDGED_SIZE = 3, 10000


@dataclass
class Timing:
    seconds: float
    flops: float
    bytes: float
    elements: float


class Measurement:
    """The benchmarks that match a pattern, on some threads. Each time is the least of its runs."""

    def __init__(self, program: Path, threads: int, pattern: str, repeats: int) -> None:
        command = [str(program), "--benchmark_format=json", "--benchmark_min_time=0.1"]
        command += [f"--benchmark_filter=read_memory|multiply_add|{pattern}"]
        command += [f"--benchmark_repetitions={repeats}"]
        environment = {**os.environ, "OMP_NUM_THREADS": str(threads), "OMP_PROC_BIND": "spread"}
        report = json.loads(subprocess.check_output(command, env=environment))
        self.backend: str = report["context"]["backend"]
        self.timings: dict[str, Timing] = {}
        for run in sorted(report["benchmarks"], key=lambda run: -run.get("real_time", 0)):
            if run["run_type"] == "iteration" and not run.get("error_occurred"):
                counts = (run.get(name, 0) for name in ("flops", "bytes", "elements"))
                self.timings[run["name"].removesuffix("/real_time")] = Timing(
                    run["real_time"] / 1e9, *counts
                )
        self.bandwidth = max(
            t.bytes / t.seconds for n, t in self.timings.items() if n.startswith("read")
        )
        self.peak = self.timings["multiply_add"].flops / self.timings["multiply_add"].seconds

    def share(self, name: str) -> float:
        timing = self.timings[name]
        return max(timing.flops / self.peak, timing.bytes / self.bandwidth) / timing.seconds

    def cell(self, name: str) -> str:
        if name not in self.timings:
            return "too large"
        timing = self.timings[name]
        return f"{1e6 * timing.seconds / timing.elements:.2g} ({self.share(name):.0%})"


def plot(measured: Measurement) -> None:
    panel = log_panel("flops a byte", "Gflop/s")
    intensity = np.geomspace(0.2, 200, 200)
    roof = np.minimum(measured.peak, intensity * measured.bandwidth)
    panel.plot(intensity, roof / 1e9, "k", label="roofline")
    for kernel in KERNELS:
        timings = [measured.timings[f"{kernel}/{p}/{JUDGED_SIZE}"] for p in range(1, 5)]
        points = [(t.flops / t.bytes, t.flops / t.seconds / 1e9) for t in timings]
        panel.plot(
            *zip(*points, strict=True), "o-", label=f"{kernel.replace('_', ' ')}, p = 1 to 4"
        )
    save_plot("roofline", panel)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--elements", type=int, nargs="+", default=[100, 1000, 10000, 100000])
    options = parser.parse_args()
    sizes = sorted({JUDGED_SIZE, *options.elements})
    program = Path(options.program).with_name("rankine_benchmarks")
    judged = f"/{JUDGED_DEGREE}/{JUDGED_SIZE}"
    whole = Measurement(program, 1, f"/({'|'.join(map(str, sizes))})/", 1)
    one, two = (Measurement(program, threads, f"{judged}/", 9) for threads in (1, 2))
    runs = {"all on 1 thread": whole, "1 thread": one, "2 threads": two}
    save(
        "kernels",
        {k: {name: asdict(t) for name, t in run.timings.items()} for k, run in runs.items()},
    )
    plot(whole)

    print(f"{whole.backend}: microseconds an element, and the share of the roofline")
    titles = [kernel.replace("_", " ") for kernel in KERNELS]
    rows = [
        [p, n, *(whole.cell(f"{k}/{p}/{n}") for k in KERNELS)] for p in range(1, 5) for n in sizes
    ]
    print_table([["p", "elements", *titles], *rows])
    gains = {k: one.timings[k + judged].seconds / two.timings[k + judged].seconds for k in KERNELS}
    print_table(
        [
            ["threads", "Gflop/s", "GB/s", *titles],
            *(
                [
                    n,
                    f"{run.peak / 1e9:.0f}",
                    f"{run.bandwidth / 1e9:.1f}",
                    *(run.cell(k + judged) for k in KERNELS),
                ]
                for n, run in ((1, one), (2, two))
            ),
            [
                "speed-up",
                f"{two.peak / one.peak:.2f}",
                f"{two.bandwidth / one.bandwidth:.2f}",
                *(f"{gain:.2f}" for gain in gains.values()),
            ],
        ]
    )
    targets = {
        f"{k} at {least:.0%} of the roofline": one.share(k + judged) >= least
        for k, least in LEAST_SHARE.items()
    }
    if whole.backend == "OpenMP":
        targets |= {
            f"{k} {LEAST_SPEED_UP} times faster on 2 threads": gains[k] >= LEAST_SPEED_UP
            for k in LEAST_SHARE
        }
    return judge(targets)


if __name__ == "__main__":
    sys.exit(main())
