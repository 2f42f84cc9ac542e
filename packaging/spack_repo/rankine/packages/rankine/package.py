"""A Spack recipe for a checkout of Rankine. It is untried; see docs/building.md."""

from spack.package import depends_on, license, variant, version
from spack_repo.builtin.build_systems.cmake import CMakePackage


class Rankine(CMakePackage):  # type: ignore[misc]
    """A high-order solver for compressible flow that aligns its mesh with the shocks."""

    has_code = False  # `spack develop` supplies the checkout.
    license("BSD-3-Clause")
    version("main")

    variant("cgns", default=True, description="Read CGNS meshes")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.22:", type="build")
    depends_on("trilinos@13.2: +mpi +openmp +kokkos +tpetra +belos +ifpack2 +amesos2 +sacado")
    depends_on("mpi")
    depends_on("gmsh@4.8: +opencascade +shared")
    depends_on("vtk@9.1:")
    depends_on("metis ~int64")
    depends_on("eigen@3.4:")
    depends_on("fmt@9:")
    depends_on("tomlplusplus@3.3:")
    depends_on("nlohmann-json")
    depends_on("cli11@2.1:")
    depends_on("iconv")
    depends_on("cgns +shared +hdf5", when="+cgns")

    def cmake_args(self) -> list[str]:
        return [
            self.define("RANKINE_BUILD_TESTS", False),
            self.define("RANKINE_NATIVE", False),  # Spack gives the target's flags.
            self.define("Trilinos_ROOT", self.spec["trilinos"].prefix),
            self.define("MPI_CXX_COMPILER", self.spec["mpi"].mpicxx),
        ]
