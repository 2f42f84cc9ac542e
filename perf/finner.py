"""The Basic Finner at Mach 2 and 4°: Rankine's error bars against SU2's limit on ever finer grids.

SU2_CFD must be on PATH; conda-forge has it as `su2`.
"""

import argparse
import csv
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import finner_grid
import numpy as np
from runner import judge, print_table, run_case, save

SCHEMES = {
    "jst": "CONV_NUM_METHOD_FLOW= JST\nMUSCL_FLOW= NO\n",
    "roe": "CONV_NUM_METHOD_FLOW= ROE\nMUSCL_FLOW= YES\nSLOPE_LIMITER_FLOW= VAN_ALBADA_EDGE\n",
}
# SU2's sideslip turns the stream toward y.
SETTINGS = f"""SOLVER= EULER
MACH_NUMBER= 2
SIDESLIP_ANGLE= 4
REF_AREA= {np.pi / 8}
REF_LENGTH= 1
MARKER_EULER= ( wall )
MARKER_MONITORING= ( wall )
MARKER_SYM= ( mirror )
MARKER_SUPERSONIC_OUTLET= ( exit )
MARKER_FAR= ( far )
NUM_METHOD_GRAD= GREEN_GAUSS
TIME_DISCRE_FLOW= EULER_IMPLICIT
CFL_NUMBER= 5
CFL_ADAPT= YES
CFL_ADAPT_PARAM= ( 0.5, 1.2, 1, 100 )
LINEAR_SOLVER_PREC= ILU
LINEAR_SOLVER_ITER= 6
LINEAR_SOLVER_ERROR= 0.05
ITER= 200
CONV_FIELD= ( FORCE_X, FORCE_Y )
CONV_CAUCHY_ELEMS= 10
CONV_CAUCHY_EPS= 2e-5
CONV_STARTITER= 20
MESH_FILENAME= mesh.su2
HISTORY_OUTPUT= ( ITER, AERO_COEFF )
OUTPUT_FILES= ( SURFACE_CSV )
"""
NAMES = ("axial", "normal")


def solve(level: int, scheme: str) -> tuple[int, list[float]]:
    """The number of cells, and the coefficients."""
    with tempfile.TemporaryDirectory() as name:
        home = Path(name)
        cells = finner_grid.write(level, home / "mesh.su2")
        (home / "flow.cfg").write_text(SETTINGS + SCHEMES[scheme])
        subprocess.run(
            ["SU2_CFD", "-t", "1", "flow.cfg"], cwd=home, check=True, capture_output=True
        )
        with open(home / "history.csv") as file:
            last = {key.strip(' "'): value for key, value in [*csv.DictReader(file)][-1].items()}
    return cells, [float(last["CFx"]), float(last["CFy"])]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--scheme", choices=SCHEMES, default="jst")
    parser.add_argument("--levels", type=int, nargs=3, default=[4, 6, 9], help="of the grids")
    options = parser.parse_args()
    if not shutil.which("SU2_CFD"):
        parser.error("SU2_CFD is not on PATH. conda-forge has it as `su2`")
    grids = [solve(level, options.scheme) for level in options.levels]
    # Shocks and sharp edges leave an error of first order, and the rest one of second.
    limits = np.polyfit(1 / np.array(options.levels), [values for _, values in grids], 2)[-1]
    summary = run_case(options.program, "vehicle", 1, {"output.derivatives": "false"}).summary
    values, bars = summary["coefficients"], summary["uncertainty"]["coefficients"]
    print_table(
        [
            ["solver", "cells", *NAMES],
            *(["SU2", cells, *(f"{x:.5f}" for x in found)] for cells, found in grids),
            ["SU2", "extrapolated", *(f"{x:.5f}" for x in limits)],
            ["Rankine", summary["elements"], *(f"{values[k]:.5f} ± {bars[k]:.5f}" for k in NAMES)],
        ]
    )
    save("finner", {"su2": grids, "limits": limits.tolist(), "values": values, "bars": bars})
    return judge(
        {
            f"the bar of the {name} force holds SU2's limit": abs(values[name] - limit)
            <= bars[name]
            for name, limit in zip(NAMES, limits, strict=True)
        }
    )


if __name__ == "__main__":
    sys.exit(main())
