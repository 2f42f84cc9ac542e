import argparse
import re
import shutil
import sys
import time

from paper import burgers, cylinder, nozzle, projection, sweeps
from paper.report import Report
from paper.runs import ROOT, Runner

PARTS = {
    "sweeps": sweeps.reproduce,
    "projection": projection.reproduce,
    "burgers": burgers.reproduce,
    "nozzle": nozzle.reproduce,
    "cylinder": cylinder.reproduce,
}


def publish(report: Report) -> None:
    """Replaces each table of the manual that stands between its two markers, and the plots."""
    page = ROOT / "docs/validation.md"
    text = page.read_text()
    for name, table in report.tables.items():
        start, end = f"<!-- {name} -->\n", "<!-- end -->"
        found = re.search(f"{start}(.*?){end}", text, re.DOTALL)
        if found is None:
            sys.exit(f"{page} has no place for the table '{name}'")
        text = text[: found.start(1)] + table + text[found.end(1) :]
    page.write_text(text)
    for plot in report.plots:
        shutil.copy(plot, ROOT / "docs/pictures")


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/reproduce")
    parser.add_argument("program", help=argparse.SUPPRESS)
    parser.add_argument("parts", nargs="*", help=" ".join(PARTS))
    parser.add_argument("--publish", action="store_true")
    options = parser.parse_intermixed_args()
    if not set(options.parts) <= set(PARTS):
        parser.error(f"the parts are: {', '.join(PARTS)}")
    start = time.perf_counter()
    report = Report(ROOT / "reproduce.out")
    runner = Runner(options.program, report.folder / "runs")
    for name in options.parts or PARTS:
        PARTS[name](runner, report)
    if options.publish:
        publish(report)
    print(f"\n{time.perf_counter() - start:.0f} s; tables and plots are in {report.folder}")
    for target in report.missed:
        print(f"MISSED: {target}")
    return 1 if report.missed else 0


sys.exit(main())
