"""A case, and its solve."""

import json
import numbers
import os
import threading
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._solution import Solution

Path = str | os.PathLike[str]

_solving_thread: dict[str, threading.Thread] = {}


class NotConvergedWarning(RuntimeWarning):
    """A solve has failed, and its solution is only its last good state."""


class Iteration(NamedTuple):
    """One step of the solver."""

    iteration: int
    degree: int
    elements: int
    residual_norm: float
    enriched_residual: float


def _to_toml(value: object) -> str:
    if isinstance(value, str | os.PathLike):
        return json.dumps(os.fspath(value), ensure_ascii=False)
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, Mapping):
        pairs = (f"{_to_toml(key)} = {_to_toml(item)}" for key, item in value.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, np.ndarray):
        return _to_toml(value.tolist())
    if isinstance(value, Iterable):
        return "[" + ", ".join(map(_to_toml, value)) + "]"
    raise _core.InputError(f"{value!r} cannot be a value of a case. Give a number, text or a list")


def _to_indices(rows: ArrayLike, what: str) -> NDArray[np.intc]:
    array = np.asarray(rows)
    indices = array.astype(np.intc)
    if not np.array_equal(array, indices):
        raise _core.InputError(f"the mesh: {what} must be whole numbers, of rows of the points")
    return indices


class Case:
    """The keys of a case file. A fault in them or in the mesh raises InputError."""

    def __init__(self) -> None:
        """An empty case, whose paths are relative to the working folder."""
        self._core = _core.Case()

    @classmethod
    def _around(cls, core: _core.Case) -> Self:
        case = cls()
        case._core = core
        return case

    @classmethod
    def load(cls, file: Path) -> Self:
        return cls._around(_core.Case.load(os.fsencode(os.path.abspath(file))))

    @classmethod
    def parse(cls, toml: str, folder: Path = "") -> Self:
        """From the text of a case file, whose paths are relative to `folder`."""
        return cls._around(_core.Case.parse(toml, os.fsencode(folder)))

    def copy(self) -> Self:
        return self._around(self._core.copy())

    def set(self, key: str, value: object) -> Self:
        """Changes this case, as `--set key=value` does, and returns it.

        The value may be a number, text, a list or an array, or a dict for a table.
        """
        self._core.set(key, _to_toml(value))
        return self

    def use_mesh(
        self, points: ArrayLike, cells: ArrayLike, boundaries: Mapping[str, ArrayLike]
    ) -> Self:
        """Solves on this mesh, in place of any mesh.file, and returns the case.

        `points` has rows of 2 or 3 coordinates. `cells` has rows of their indices, in Gmsh's order
        of nodes, and `boundaries` the corners of the faces of each group.
        """
        faces = {name: _to_indices(rows, f"'{name}'") for name, rows in boundaries.items()}
        self._core.use_mesh(np.asarray(points, np.float64), _to_indices(cells, "cells"), faces)
        return self

    def solve(
        self,
        *,
        start: Solution | None = None,
        output: Path = "",
        restart: Path = "",
        progress: Callable[[Iteration], bool | None] | None = None,
        notice: Callable[[str], object] | None = None,
    ) -> Solution:
        """Solves the case. If that fails, it warns and returns a solution that says so.

        start: a solution to start from. One of another mesh is passed over, with a notice.
        output, restart: the folders of `rankine run`.
        progress: is called after each step, and stops the solve by returning False.
        notice: gets hints, and reports of repair, refinement and new starts.

        Ctrl-C stops it after its present step, writes any output, and raises KeyboardInterrupt.
        """
        # Kokkos belongs to the thread that started it.
        own = threading.current_thread()
        if _solving_thread.setdefault("first", own) is not own:
            raise RuntimeError("all solves must run on one thread. Use processes for several")

        def on_step(iteration: int, degree: int, elements: int, r: float, big_r: float) -> bool:
            wish = progress(Iteration(iteration, degree, elements, r, big_r)) if progress else None
            return wish is None or bool(wish)

        def on_notice(text: bytes) -> None:
            if notice:
                notice(text.decode(errors="replace"))

        earlier = start._core if start else None
        folders = os.fsencode(output), os.fsencode(restart)
        solution = Solution(self._core.solve(*folders, earlier, on_step, on_notice))
        if not solution.converged:
            warnings.warn(f"not converged: {solution.failure}", NotConvergedWarning, stacklevel=2)
        elif not solution.summary.get("accuracy_met", True):
            warnings.warn("it misses accuracy.relative", NotConvergedWarning, stacklevel=2)
        return solution
