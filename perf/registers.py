"""Lists the registers and spills of the hot kernels, from what scripts/compile-kernels leaves."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# By name in the table: the source file, and a part of the mangled name.
HOT_KERNELS = {
    "residual": ("euler", "ResidualKernel"),
    "Jacobian": ("euler", "JacobianKernel"),
    "stored product": ("products", "BlockProductKernel"),
    "matrix-free product": ("euler", "MatrixFreeKernel"),
    "Jacobian in 3D": ("euler_3d", "JacobianInPasses"),
    "viscous Jacobian": ("viscous_gas", "DiffusionKernel"),
    "Cholesky factorization": ("augmented", "FrontFactorKernel"),
    "Cholesky solve": ("front_solve", "FrontSolveKernel"),
    "LU factorization": ("block_matrix", "FactorKernel"),
    "LU solve": ("block_matrix", "SolveKernel"),
    "Krylov dot products": ("vectors", "DotRowsKernel"),
}
Usage = tuple[str, int, int, int]


def from_nvcc(log: str) -> Iterator[Usage]:
    for entry in log.split("Compiling entry function '")[1:]:
        found = re.search(
            r"(\d+) bytes stack frame, (\d+) bytes spill st.*?Used (\d+) reg", entry, re.S
        )
        if found:
            yield entry[: entry.index("'")], int(found[3]), int(found[2]), int(found[1])


def from_hipcc(assembly: str) -> Iterator[Usage]:
    pattern = (
        r"\.name: +(\S+)\s+\.private_segment_fixed_size: +(\d+)"
        r".*?\.vgpr_count: +(\d+)\s+\.vgpr_spill_count: +(\d+)"
    )
    for name, stack, registers, spilled in re.findall(pattern, assembly, re.S):
        yield name, int(registers), 4 * int(spilled), int(stack)


def main() -> None:
    folder = Path(sys.argv[1])
    print("| kernel | registers | spilled bytes | stack bytes |\n|---|---|---|---|")
    for title, (source, part) in HOT_KERNELS.items():
        usages = list(from_nvcc((folder / f"{source}.log").read_text()))
        usages = usages or list(from_hipcc((folder / f"{source}.code").read_text()))
        # Kokkos compiles a kernel for each way in which it might launch it.
        registers, spilled, stack = max(usage[1:] for usage in usages if part in usage[0])
        print(f"| {title} | {registers} | {spilled} | {stack} |")


if __name__ == "__main__":
    main()
