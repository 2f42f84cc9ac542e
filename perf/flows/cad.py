"""Saves the solids of a Gmsh script as STEP, or as STL with the faults that CAD programs leave."""

import ctypes
import ctypes.util
import struct
import subprocess
import sys
from pathlib import Path
from random import Random

Facet = list[tuple[float, ...]]


def export(script: str, path: Path) -> None:
    """By the path's ending. Gmsh has one global model, so it gets a process of its own."""
    source = path.with_suffix(".geo")
    source.write_text(f'SetFactory("OpenCASCADE");\n{script}\nSave "{path.name}";\n')
    subprocess.run([sys.executable, __file__, str(source)], check=True, capture_output=True)
    source.unlink()


def read_facets(path: Path) -> list[Facet]:
    lines = (line.split() for line in path.read_text().splitlines())
    points = [tuple(map(float, words[1:])) for words in lines if words[:1] == ["vertex"]]
    return [points[k : k + 3] for k in range(0, len(points), 3)]


def save_stl(script: str, size: float, path: Path, r: Random) -> None:
    """Coarse or fine, as text or binary, with some facets facing inward."""
    sag, turn = size * 10 ** r.uniform(-4.3, -3.2), r.uniform(0.12, 0.45)
    export(
        f"{script}\nMesh.StlLinearDeflection = {sag};\nMesh.StlAngularDeflection = {turn};", path
    )
    facets = [facet[::-1] if r.random() < 0.05 else facet for facet in read_facets(path)]
    if r.random() < 0.5:
        records = (struct.pack("<12x9f2x", *a, *b, *c) for a, b, c in facets)
        path.write_bytes(struct.pack("<80sI", b"solid shape", len(facets)) + b"".join(records))
        return
    lines = ["solid shape"]
    for facet in facets:
        lines += ["facet normal 0 0 0", "outer loop"]
        lines += [f"vertex {x:e} {y:e} {z:e}" for x, y, z in facet]
        lines += ["endloop", "endfacet"]
    path.write_text("\n".join([*lines, "endsolid shape\n"]))


if __name__ == "__main__":
    gmsh, error = ctypes.CDLL(ctypes.util.find_library("gmsh")), ctypes.c_int()
    gmsh.gmshInitialize(0, None, 0, ctypes.byref(error))
    gmsh.gmshOpen(sys.argv[1].encode(), ctypes.byref(error))
    sys.exit(error.value)
