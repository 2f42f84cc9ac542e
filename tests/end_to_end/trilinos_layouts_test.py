"""The build's side of a user's own Trilinos, against stand-ins with the layout of each version.

A stand-in has the package files, the configuration headers and a Kokkos of two functions.
"""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from unittest import mock

ROOT = Path(__file__).resolve().parents[2]
PROJECT = f"""
cmake_minimum_required(VERSION 3.22)
project(stand_in CXX)
include({ROOT}/cmake/trilinos.cmake)
message(STATUS "device <${{rankine_device}}>")
message(STATUS "mpi <${{rankine_mpi_compiler}}>")
add_library(library SHARED library.cpp)
target_link_libraries(library PRIVATE rankine_trilinos)
target_include_directories(library INTERFACE ${{rankine_trilinos_headers}})
rankine_share_kokkos(library)
add_executable(client client.cpp)
target_link_libraries(client library)
"""
LIBRARY = "#include <Teuchos_config.h>\nint used(); int solve() { return used(); }\n"
# The library itself never calls unused().
CLIENT = """#include <KokkosCore_config.h>
#include <Sacado_config.h>
int solve(); int unused(); int main() { return solve() + unused() == 3 ? 0 : 1; }
"""


def run(*command, **options):
    return subprocess.run([*map(str, command)], capture_output=True, text=True, **options)


class Layouts(unittest.TestCase):
    def setUp(self):
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.prefix = self.home / "trilinos"
        self.enterContext(mock.patch.dict(os.environ))
        for name in ("Trilinos_ROOT", "TRILINOS_ROOT", "Trilinos_DIR"):
            os.environ.pop(name, None)

    def write(self, path, text):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def install(self, version, mpi=True, device="OPENMP", shared=False, apart=False):
        kokkos = self.home / "kokkos" if apart else self.prefix
        headers, kokkos_headers = self.prefix / "include", kokkos / "include/kokkos"
        if version < 14:
            kokkos_headers = headers
        line = "#define HAVE_TEUCHOS_MPI" if mpi else "/* #undef HAVE_TEUCHOS_MPI */"
        self.write(headers / "Teuchos_config.h", f"{line}\n#define HAVE_MPI_LIKE_NAME\n")
        self.write(headers / "Sacado_config.h", "")
        self.write(kokkos_headers / "KokkosCore_config.h", f"#define KOKKOS_ENABLE_{device}\n")
        objects = []
        for value, name in enumerate(("used", "unused"), 1):
            source = self.write(kokkos / f"lib/{name}.cpp", f"int {name}() {{ return {value}; }}")
            objects.append(source.with_suffix(".o"))
            run("c++", "-fPIC", "-c", source, "-o", objects[-1], check=True)
        core = kokkos / f"lib/libkokkoscore.{'so' if shared else 'a'}"
        run(*(("c++", "-shared", "-o") if shared else ("ar", "rc")), core, *objects, check=True)

        name = "kokkoscore" if version < 14 else "Kokkos::kokkoscore"
        config = f"""
            set(Trilinos_VERSION "{version}")
            set(Trilinos_CXX_COMPILER "{self.home}/site-c++")
            add_library({name} {"SHARED" if shared else "STATIC"} IMPORTED)
            set_target_properties({name} PROPERTIES IMPORTED_CONFIGURATIONS RELEASE
                                  IMPORTED_LOCATION_RELEASE {core})
        """
        if version < 14:
            config += f"""
                set(Trilinos_INCLUDE_DIRS {headers})
                set(Trilinos_LIBRARIES kokkoscore)
                set(Trilinos_TPL_LIST BLAS {"MPI" if mpi else ""})
            """
        else:
            config += f"""
                target_include_directories({name} INTERFACE {kokkos_headers})
                foreach(wrapper kokkoscore Kokkos::all_libs Tpetra::all_libs
                                Trilinos::all_selected_libs)
                  add_library(${{wrapper}} INTERFACE IMPORTED)
                endforeach()
                target_link_libraries(kokkoscore INTERFACE {name})
                target_link_libraries(Kokkos::all_libs INTERFACE {name})
                target_link_libraries(Tpetra::all_libs INTERFACE Kokkos::all_libs $<LINK_ONLY:m>)
                target_include_directories(Tpetra::all_libs INTERFACE {headers})
                target_link_libraries(Trilinos::all_selected_libs INTERFACE Tpetra::all_libs)
            """
        self.write(self.prefix / "lib/cmake/Trilinos/TrilinosConfig.cmake", config)

    def configure(self):
        project = self.home / "project"
        files = {"CMakeLists.txt": PROJECT, "library.cpp": LIBRARY, "client.cpp": CLIENT}
        for name, text in files.items():
            self.write(project / name, text)
        prefix = f"-DCMAKE_PREFIX_PATH={self.prefix}"
        return run("cmake", "-S", project, "-B", self.home / "build", "-GNinja", prefix)

    def expect_client_runs(self, device=""):
        configured = self.configure()
        self.assertEqual(configured.returncode, 0, configured.stderr)
        self.assertIn(f"device <{device}>", configured.stdout)
        built = run("cmake", "--build", self.home / "build")
        self.assertEqual(built.returncode, 0, built.stdout)
        self.assertEqual(run(self.home / "build/client").returncode, 0)

    def expect_refusal(self, cause):
        configured = self.configure()
        self.assertNotEqual(configured.returncode, 0)
        self.assertIn(cause, " ".join(configured.stderr.split()))

    def test_13_has_variables(self):
        self.install(13.2)
        self.expect_client_runs()

    def test_14_has_interface_targets(self):
        self.install(14.4, device="HIP")
        self.expect_client_runs("hip")

    def test_16_may_be_shared_with_a_kokkos_of_its_own(self):
        self.install(16.1, device="CUDA", shared=True, apart=True)
        self.expect_client_runs("cuda")

    def test_the_mpi_is_that_of_trilinos(self):
        self.install(16.1)
        beside = self.write(self.prefix / "bin/mpicxx", "")
        beside.chmod(0o755)
        self.assertIn(f"mpi <{beside}>", self.configure().stdout)
        wrapper = self.write(self.home / "site/mpiicpx", "")
        config = self.prefix / "lib/cmake/Trilinos/TrilinosConfig.cmake"
        config.write_text(config.read_text().replace("site-c++", "site/mpiicpx"))
        self.assertIn(f"mpi <{wrapper}>", self.configure().stdout)

    def test_one_without_mpi_is_refused(self):
        self.install(15.0, mpi=False)
        self.expect_refusal("built without MPI")

    def test_an_old_one_is_refused(self):
        self.install(12.18)
        self.expect_refusal("13.2 or later")

    def run_with_mocks(self, command, mocks, **variables):
        """Each mock notes its call, and prints its text."""
        calls = self.write(self.home / "calls", "")
        for name, text in mocks.items():
            script = f'#!/bin/sh\necho "{name} $*" >>{calls}\nprintf "{text}"\n'
            self.write(self.home / "bin" / name, script).chmod(0o755)
        unset = ("CXX", "RANKINE_ARCH", "RANKINE_PACKAGES", "CONDA_PREFIX", "CMAKE_PREFIX_PATH")
        unset += ("MAMBA_EXE", "CONDA_EXE")
        environment = {key: value for key, value in os.environ.items() if key not in unset}
        environment |= {"PATH": f"{self.home}/bin:{os.environ['PATH']}", **variables}
        return run(*command, env=environment), calls.read_text()

    def test_the_scripts_download_nothing_and_keep_its_compiler(self):
        self.install(16.0, device="CUDA")
        compiler = self.write(self.home / "site-c++", "")
        compiler.chmod(0o755)
        run("cp", "-r", ROOT / "scripts", self.home, check=True)
        result, calls = self.run_with_mocks(
            [self.home / "scripts/build"],
            dict.fromkeys(("cmake", "apt-get", "dpkg", "dpkg-query", "python3", "tar"), ""),
            CMAKE_PREFIX_PATH=str(self.prefix),
            RANKINE_PRESET="cuda",
            RANKINE_CACHE=str(self.home / "cache"),
        )
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual({line.split()[0] for line in calls.splitlines()}, {"cmake"})
        self.assertIn(f"-DCMAKE_CXX_COMPILER={compiler}", calls)
        self.assertNotIn("ARCH", calls)

    def test_the_scripts_take_each_variable_that_cmake_does(self):
        self.install(16.0)
        folder = self.prefix / "lib/cmake/Trilinos"
        setup = [ROOT / "scripts/setup"]
        for name, value in (("Trilinos_ROOT", self.prefix), ("Trilinos_DIR", folder)):
            result, calls = self.run_with_mocks(setup, {"apt-get": ""}, **{name: str(value)})
            self.assertEqual((result.stdout.strip(), calls), (str(folder), ""))
            result, _ = self.run_with_mocks(setup, {}, **{name: str(self.home / "nowhere")})
            self.assertEqual(result.returncode, 1)
            self.assertIn(f"{name} is", result.stderr)

    def test_with_no_apt_the_scripts_use_conda_or_say_so(self):
        tools = self.home / "tools"
        tools.mkdir()
        for name in "cksum cut dirname env flock head mkdir rm tee touch".split():
            (tools / name).symlink_to(shutil.which(name))
        script = f"source {ROOT}/scripts/lib/common.sh; install_packages gcc; echo $CXX"
        command = [shutil.which("bash"), "-euc", script]
        variables = {"PATH": str(tools), "RANKINE_CACHE": str(self.home / "cache")}
        refused = run(*command, env=variables)
        self.assertEqual(refused.returncode, 1)
        self.assertIn("micromamba", refused.stderr)
        self.assertNotIn("apt-get", refused.stderr)
        self.write(tools / "micromamba", '#!/bin/sh\nmkdir -p "$4"\n').chmod(0o755)
        made = run(*command, env=variables)
        self.assertRegex(made.stdout, f"^{self.home}/cache/conda-[0-9]+/bin/g[+][+]")

    def test_the_architecture_is_that_of_the_gpu(self):
        load = f"source {ROOT}/scripts/lib/common.sh; source {ROOT}/scripts/lib/gpu.sh"
        for backend, tool, answer, expected in (
            ("cuda", "nvidia-smi", r"9.0\n9.0\n", "HOPPER90"),
            ("cuda", "nvidia-smi", r"8.9\n", "ADA89"),
            ("cuda", "nvidia-smi", r"No devices were found\n", "AMPERE80"),
            ("cuda", "nvidia-smi", r"12.0\n", ""),
            ("hip", "rocm_agent_enumerator", r"gfx000\ngfx90a\n", "VEGA90A"),
        ):
            command = ["bash", "-euc", f"{load}; gpu_architecture {backend}"]
            result, _ = self.run_with_mocks(command, {tool: answer})
            self.assertEqual(result.stdout.strip(), expected)
            self.assertEqual(result.returncode == 0, expected != "")


if __name__ == "__main__":
    unittest.main()
