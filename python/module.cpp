// rankine._core: the C++ interface as it is, with NumPy arrays. The package gives it its Python
// form.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <exception>
#include <rankine/rankine.hpp>

namespace {

namespace py = pybind11;
using rankine::Array, rankine::Case, rankine::Solution;

template <class Value>
using Given = py::array_t<Value, py::array::c_style | py::array::forcecast>;

template <class Value>
Array<Value> from_numpy(const Given<Value>& array) {
  if (array.ndim() != 2) throw rankine::InputError("an array needs a row for each item");
  return {static_cast<size_t>(array.shape(1)), {array.data(), array.data() + array.size()}};
}

template <class Value>
py::array to_numpy(const Array<Value>& array) {
  return py::array_t<Value>(std::vector{array.rows(), array.columns}, array.values.data());
}

py::tuple to_python(const rankine::Samples& samples) {
  py::dict values;
  for (const auto& [name, array] : samples.values) values[name.c_str()] = to_numpy(array);
  return py::make_tuple(to_numpy(samples.points), to_numpy(samples.cells), values);
}

void use_mesh(Case& self, const Given<double>& points, const Given<int>& cells,
              const std::map<std::string, Given<int>>& boundaries) {
  rankine::Mesh mesh{from_numpy(points), from_numpy(cells), {}};
  for (const auto& [name, faces] : boundaries) mesh.boundaries[name] = from_numpy(faces);
  self.use_mesh(mesh);
}

/// An exception of a callback or of a signal's handler stops the solve at its next step, so that it
/// still writes its results, and is then raised.
Solution solve(const Case& self, const std::string& output, const std::string& restart,
               const std::optional<Solution>& start, const py::function& progress,
               const py::function& notice) {
  std::exception_ptr raised;
  const auto call = [&](const std::function<bool()>& work) {
    const py::gil_scoped_acquire python;
    try {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      return !raised && work();
    } catch (...) {
      if (!raised) raised = std::current_exception();
      return false;
    }
  };
  rankine::SolveOptions options{output, restart, {}, {}, start};
  options.progress = [&](const rankine::Iteration& step) {
    return call([&] {
      return progress(step.iteration, step.degree, step.elements, step.residual_norm,
                      step.enriched_residual)
          .cast<bool>();
    });
  };
  options.notice = [&](const std::string& text) {
    call([&] { return notice(py::bytes(text)).is_none(); });
  };
  std::optional<Solution> solution;
  {
    const py::gil_scoped_release others;
    solution = self.solve(options);
  }
  if (raised) std::rethrow_exception(raised);
  return *solution;
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  py::register_exception<rankine::InputError>(module, "InputError", PyExc_ValueError);

  py::class_<Solution>(module, "Solution")
      .def("summary", &Solution::summary)
      .def("picture", &Solution::picture)
      .def("report", &Solution::report)
      .def("probe",
           [](const Solution& self, const Given<double>& points) {
             return to_python(self.probe(from_numpy(points)));
           })
      .def("fields", [](const Solution& self) { return to_python(self.fields()); })
      .def("shocks", [](const Solution& self) { return to_python(self.shocks()); })
      .def("walls", [](const Solution& self) {
        py::dict walls;
        for (const auto& [name, wall] : self.walls()) walls[name.c_str()] = to_python(wall);
        return walls;
      });

  py::class_<Case>(module, "Case")
      .def(py::init())
      .def_static("load", [](const std::string& file) { return Case::load(file); })
      .def_static("parse", [](const std::string& toml,
                              const std::string& folder) { return Case::parse(toml, folder); })
      .def("copy", [](const Case& self) { return self; })
      .def("set", [](Case& self, const std::string& key,
                     const std::string& value) { self.set(key, value); })
      .def("use_mesh", use_mesh)
      .def("solve", solve);
}
