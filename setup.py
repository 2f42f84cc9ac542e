"""Has scripts/build make the Python module, with all that it needs."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pybind11
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent
BUILD = ROOT / "build-python"


class BuildModule(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        environment = os.environ | {
            "RANKINE_PRESET": "python",
            "RANKINE_PYTHON": sys.executable,
            "RANKINE_PYBIND11": pybind11.get_cmake_dir(),
        }
        # pip's tools lie in a new folder each time, so CMake must look for them again.
        (BUILD / "CMakeCache.txt").unlink(missing_ok=True)
        (BUILD / "options").unlink(missing_ok=True)
        subprocess.run([ROOT / "scripts/build", "_core"], env=environment, check=True)
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(BUILD / "python" / target.name, target)


setup(
    version=re.findall(r"project\(rankine VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
    ext_modules=[Extension("rankine._core", [])],
    cmdclass={"build_ext": BuildModule},
    options={"build": {"build_base": str(BUILD / "package")}},
)
