#include "case/schema.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "paper/indicators.hpp"

namespace rankine::cases {
namespace {

constexpr Range positive = {0, 1e300, true};

std::string describe_range(const Range& range) {
  if (range.low == -1e300) return "";
  if (range.high == 1e300)
    return fmt::format(" {} {}", range.above_low ? "above" : "from", range.low);
  return range.above_low ? fmt::format(" above {}, up to {}", range.low, range.high)
                         : fmt::format(" from {} to {}", range.low, range.high);
}

std::vector<Key> declare() {
  using T = ValueType;
  std::vector<Key> keys = {
      {"mesh.file", T::text, "",
       "A [geometry or a mesh](inputs.md), relative to the case file: `.geo`, `.step`, `.stl`, an "
       "airfoil's `.dat`, `.msh`, `.su2` or `.cgns`."},
      {"mesh.body", T::boolean, "false",
       "Whether a `.step` is a [solid body](inputs.md#a-solid), about which Rankine makes the "
       "domain. An `.stl` always is."},
      {"mesh.half", T::boolean, "true",
       "Whether to solve only half of a solid that is its own mirror image, if there is no "
       "sideslip. A half has no slopes in the sideslip."},
      {"mesh.downstream",
       T::choice,
       "\"x\"",
       "The axis of a 3D file that runs from nose to tail. All else is in Rankine's axes, where it "
       "is x.",
       {},
       {"x", "-x", "y", "-y", "z", "-z"}},
      {"mesh.up",
       T::choice,
       "\"y\"",
       "The axis of that file that becomes y.",
       {},
       {"x", "-x", "y", "-y", "z", "-z"}},
      {"mesh.scale", T::real, "1.0",
       "Multiplies the file's coordinates. The rest of the case is in the new units.", positive},
      {"mesh.interval", T::reals, "",
       "In place of a file: the ends of a 1D mesh, which are the groups `left` and `right`."},
      {"mesh.box", T::points, "",
       "In place of a file: the lower and the upper corner of a rectangle or a block, whose sides "
       "are "
       "`left`, `right`, `bottom`, `top`, and along z `back` and `front`."},
      {"mesh.shift",
       T::real,
       "0.0",
       "Moves the middle vertices of an interval or a box along x by this many element widths, and "
       "the others in proportion.",
       {-0.9, 0.9}},
      {"mesh.size_factor", T::real, "1.0", "Scales the element sizes of a geometry.", {1e-3, 1e3}},
      {"mesh.elements",
       T::integer,
       "",
       "The number of segments of an interval; or else about this many cells. A mesh is "
       "[rebuilt](inputs.md#a-mesh-made-for-finite-volumes) for it.",
       {2, 1e6}},
      {"mesh.rebuild", T::boolean, "",
       "Whether a mesh's domain is meshed anew. The default is `true` with `elements`, and for a "
       "straight-sided `.su2` or `.cgns` that is fine or has a curved boundary."},
      {"mesh.radius",
       T::real,
       "",
       "Of the far field about an [airfoil](inputs.md#an-airfoil), in chords. The default suits "
       "the Mach number and `accuracy.relative`.",
       {1, 1000}},
      {"mesh.algorithm",
       T::choice,
       "",
       "Gmsh's surface algorithm, in place of its default or a script's own.",
       {},
       {"frontal", "delaunay", "meshadapt"}},
      {"mesh.refine", T::integer, "0", "Uniform refinements of the mesh.", {0, 8}},
      {"physics.equations",
       T::choice,
       "\"euler\"",
       "The conservation law. `navier_stokes` is [laminar and steady](heating.md), and takes the "
       "keys of `euler`. `custom` is one that a program gives the library.",
       {},
       {"euler", "navier_stokes", "advection", "burgers", "projection", "custom"}},
      {"physics.spacetime", T::boolean, "false",
       "Solves an unsteady problem in one space dimension; the mesh's second coordinate is time. "
       "For `euler`, and needed for `burgers` on triangles."},
      {"physics.gas",
       T::choice,
       "\"perfect\"",
       "[`equilibrium_air`](hot-air.md) is for steady `euler` in 2D and 3D, in SI units.",
       {},
       {"perfect", "equilibrium_air"}},
      {"physics.gamma", T::real, "1.4", "The ratio of specific heats, for `euler`.", {1, 3, true}},
      {"physics.gas_constant", T::real, "287.05",
       "R in p = ρ R T. The default is air's, in SI units.", positive},
      {"physics.velocity", T::reals, "", "The velocity, for `advection`."},
      {"physics.function", T::formula, "", "What a `projection` projects."},
      {"physics.source", T::formulas, "",
       "S in div F = S, by conserved variable. For a law of one unknown it may use `u`."},
      {"physics.area", T::formula, "",
       "For `euler`: the cross-section of a nozzle, or the depth of a plane flow."},
      {"physics.axisymmetric", T::boolean, "false",
       "For steady `euler` on triangles: the flow is symmetric about the x axis, and y is the "
       "radius."},
      {"physics.viscosity", T::real, "",
       "Adds this times the Laplacian of each conserved variable, to capture shocks on a fixed "
       "mesh.",
       positive},
      {"transport.law",
       T::choice,
       "\"sutherland\"",
       "Of the viscosity, for `navier_stokes`. Sutherland's is air's, in SI units.",
       {},
       {"sutherland", "constant"}},
      {"transport.sutherland_temperature", T::real, "110.4", "The constant of that law.", positive},
      {"transport.viscosity", T::real, "", "The dynamic viscosity, for the `constant` law.",
       positive},
      {"transport.prandtl", T::real, "0.72", "The Prandtl number.", {0.01, 100}},
      {"define.*", T::formula, "", "A name that formulas may use, also those of other names."},
      {"parameters.*", T::real, "",
       "A variable of the `.geo`, which takes this value in place of the script's own."},
      {"freestream.mach", T::real, "", "The Mach number, for steady `euler`.", {0, 100, true}},
      {"freestream.speed", T::real, "", "In place of `mach`.", positive},
      {"freestream.angle", T::real, "0.0", "Degrees from +x toward +y.", {-360, 360}},
      {"freestream.sideslip",
       T::real,
       "0.0",
       "In 3D: degrees out of that plane, toward +z.",
       {-89, 89}},
      {"freestream.density", T::real, "1.0",
       "Any two of density, pressure and temperature give the third.", positive},
      {"freestream.pressure", T::real, "1.0", "A temperature alone goes with this default.",
       positive},
      {"freestream.temperature", T::real, "", "Absolute, in the units of `physics.gas_constant`.",
       positive},
      {"freestream.altitude",
       T::real,
       "",
       "In metres, for the pressure and the temperature of the U.S. Standard Atmosphere of 1976. "
       "The case is then in SI units.",
       {-5000, 86000}},
      {"freestream.total_pressure", T::real, "", "In place of `pressure`.", positive},
      {"freestream.total_temperature", T::real, "", "In place of `temperature`.", positive},
      {"freestream.reynolds",
       T::real,
       "",
       "On `reference.length`. It scales the viscosity's law.",
       {0, 1e9, true}},
      {"freestream.vortex", T::boolean, "true",
       "Whether a subsonic far field about closed plane bodies has the vortex of their lift, so "
       "that its distance hardly matters."},
      {"reference.length", T::real, "",
       "Of the moment coefficient and the Reynolds number. The default is 1, or the chord of a "
       "`.dat`.",
       positive},
      {"reference.area", T::real, "",
       "Of all coefficients. The default is the length in plane flow, and else 1.", positive},
      {"reference.origin", T::reals, "",
       "Of moments. The default is 0, or the quarter chord of a `.dat`."},
      {"boundary.*.type",
       T::choice,
       "",
       "The condition. `GROUP = \"type\"` is short for a table with this key alone.",
       {},
       {"slip_wall", "no_slip_wall", "symmetry", "farfield", "supersonic_inflow",
        "supersonic_outflow", "inflow", "outflow", "total_inlet", "pressure_outlet"}},
      {"boundary.*.faces", T::reals, "",
       "Makes a group of this name from the numbered faces of a [STEP "
       "file](inputs.md#a-step-file), or from Gmsh's curves or surfaces."},
      {"boundary.*.total_pressure", T::formula, "", "For a `total_inlet`."},
      {"boundary.*.total_temperature", T::formula, "", "For a `total_inlet`."},
      {"boundary.*.total_density", T::formula, "", "In place of that."},
      {"boundary.*.direction", T::formulas, "",
       "Of the flow at a `total_inlet`. The default is the inward normal."},
  };
  for (const auto& [section, role] :
       {std::pair("boundary.*", "The outside"), std::pair("exact", "The exact")}) {
    const std::string prefix = std::string(section) + ".", the = role;
    const bool wall = prefix == "boundary.*.";
    keys.push_back({prefix + "density", T::formula, "", the + " density."});
    keys.push_back({prefix + "velocity", T::formulas, "",
                    the + " velocity, by component." +
                        (wall ? " Or that of a `no_slip_wall` along itself." : "")});
    keys.push_back({prefix + "pressure", T::formula, "", the + " pressure."});
    keys.push_back(
        {prefix + "temperature", T::formula, "",
         std::string("In place of the density or the pressure.") +
             (wall ? " Or that of a `no_slip_wall`, which is adiabatic without one." : "")});
    keys.push_back(
        {prefix + "value", T::formulas, "", the + " value, for a law other than `euler`."});
  }
  const std::vector<Key> rest = {
      {"discretization.degree",
       T::integer,
       "2",
       "p, the degree of the solution. The default is 3 for `navier_stokes` in 1D and 2D.",
       {0, 6}},
      {"discretization.geometry_degree",
       T::integer,
       "",
       "q, the degree of the mesh. The default is p, but at least 2; for `deviation` at least 1; "
       "1 on an interval; and 3 at p = 2 for a 3D mesh with curved walls that is cut along its "
       "waves.",
       {1, 6}},
      {"discretization.quadrature_points",
       T::integer,
       "",
       "Gauss points along each direction, for a source or a projected function that is steep.",
       {1, 64}},
      {"tracking.enabled", T::boolean, "true", "`false` solves on the fixed mesh."},
      {"tracking.objective",
       T::choice,
       "\"enriched_residual\"",
       "What the mesh motion minimizes.",
       {},
       {"enriched_residual", "deviation"}},
      {"tracking.alpha",
       T::real,
       "",
       "α, the weight of the distortion in `deviation`, in the units of the case. The default "
       "suits any units.",
       {0, 1e300}},
      {"tracking.weights", T::points, "",
       "W, of the conserved variables in `deviation` and `rankine_hugoniot`: a matrix, or its "
       "diagonal. The default picks the first."},
      {"tracking.parametrization",
       T::choice,
       "\"all_nodes\"",
       "Which nodes are unknowns; see the [method](paper.md#parametrizations).",
       {},
       {"all_nodes", "one_node", "elasticity"}},
      {"tracking.nodes", T::points, "",
       "The vertices nearest to these points lead `one_node` or `elasticity`. The default is those "
       "at the shocks of the start-up solution."},
      {"tracking.start",
       T::choice,
       "",
       "The start-up solution. The default is `viscous` for `deviation`; `waves` for a gas on "
       "triangles or tetrahedra, with adaptation and no `physics.source`; and else `first_order`.",
       {},
       {"first_order", "viscous", "waves"}},
      {"tracking.start_viscosity", T::real, "",
       "Of the `viscous` start. The default is a tenth of the mean element size times the speed of "
       "the data.",
       positive},
      {"tracking.homotopy", T::boolean, "true",
       "`false` skips the degrees between the start-up and p."},
      {"tracking.capture", T::boolean, "false",
       "`true` accepts a result with shocks inside elements, as a baseline on a fixed mesh has."},
      {"adaptation.enabled", T::boolean, "true", "`false` never splits an element."},
      {"adaptation.tolerance",
       T::real,
       "",
       "Refines until the error estimate is under this, or fails. Without it, only a poorly "
       "resolved flow is refined.",
       {0, 1, true}},
      {"adaptation.rounds",
       T::integer,
       "0",
       "Refines this many times, whatever the error estimate.",
       {0, 60}},
      {"adaptation.indicator",
       T::choice,
       "\"enriched_residual\"",
       "What says where to refine.",
       {},
       paper::indicator_names()},
      {"solver.max_iterations",
       T::integer,
       "3000",
       "The most SQP steps of one run, over all stages.",
       {1, 1e6}},
      {"solver.linear",
       T::choice,
       "",
       "How KKT systems are solved. The default is `direct` on an interval, and else `gmres`.",
       {},
       {"gmres", "direct"}},
      {"solver.jacobian",
       T::choice,
       "\"stored\"",
       "`matrix_free` keeps no element blocks: less memory, more time.",
       {},
       {"stored", "matrix_free"}},
      {"solver.factorization",
       T::choice,
       "\"kokkos\"",
       "What factors the preconditioner: kernels on the device, or Ifpack2 on one thread of the "
       "host. `schwarz` is `kokkos` within each rank, with [Schwarz's method](parallel.md#method) "
       "between ranks.",
       {},
       {"kokkos", "ifpack2", "schwarz"}},
      {"solver.fill",
       T::integer,
       "",
       "Makes the factors incomplete, with this level of fill. That is the default for [large 3D "
       "meshes](performance.md#large-3d-meshes), at level 1, or 0 if memory is short.",
       {0, 8}},
      {"solver.overlap",
       T::integer,
       "2",
       "Of `schwarz` and of incomplete factors: the layers of elements that a rank takes from the "
       "others.",
       {0, 20}},
      {"accuracy.relative",
       T::real,
       "",
       "Refines until the error bars are under this share of the force on the walls, and of their "
       "heat load. A run that misses it exits 3, with its best answer written. A solid in inviscid "
       "flow aims at 0.01 unasked, and may miss that.",
       {0, 1, true}},
      {"accuracy.seconds",
       T::real,
       "",
       "Ends the run by then, with its best answer so far.",
       {0, 1e9, true}},
      {"output.derivatives", T::boolean, "false",
       "Adds the slopes of the coefficients in the Mach number, the angles and the "
       "`[parameters]`."},
      {"output.probes", T::points, "[]", "Points at which `summary.json` gives the solution."},
      {"output.indicators", T::boolean, "false",
       "Adds every choice of `adaptation.indicator` to `solution.vtu` and `summary.json`."},
      {"output.times", T::reals, "[]",
       "Times at which `slices.csv` samples a space-time solution."},
  };
  keys.insert(keys.end(), rest.begin(), rest.end());
  return keys;
}

}  // namespace

const std::vector<Key>& schema() {
  static const std::vector<Key> keys = declare();
  return keys;
}

std::vector<std::string> keys_of_condition(const std::string& type) {
  if (type == "total_inlet")
    return {"total_pressure", "total_temperature", "total_density", "direction"};
  if (type == "no_slip_wall") return {"temperature", "velocity"};
  if (type == "pressure_outlet") return {"pressure"};
  if (type == "farfield" || type == "inflow" || type == "supersonic_inflow")
    return {"density", "velocity", "pressure", "temperature", "value"};
  return {};
}

std::string describe_values(const Key& key) {
  // clang-format off
  switch (key.type) {
    case ValueType::text: return "text in quotes";
    case ValueType::choice: return fmt::format("\"{}\"", fmt::join(key.choices, "\" or \""));
    case ValueType::boolean: return "true or false";
    case ValueType::integer: return "an integer" + describe_range(key.range);
    case ValueType::real: return "a number" + describe_range(key.range);
    case ValueType::reals: return "a list of numbers";
    case ValueType::points: return "a list of points, such as [[0.0, 1.0]]";
    case ValueType::formula: return "a number or a formula";
    default: return "a list of numbers or formulas";
  }
  // clang-format on
}

std::string reference_tables() {
  std::string text, section;
  for (const Key& key : schema()) {
    const std::string own = key.path.substr(0, key.path.rfind('.'));
    if (own != section) {
      section = own;
      text += fmt::format("\n### [{}]\n\n| key | value | default | meaning |\n|---|---|---|---|\n",
                          section == "boundary.*" ? "boundary.GROUP" : section);
    }
    text += fmt::format("| `{}` | {} | {} | {} |\n",
                        key.path.back() == '*' ? "NAME" : key.path.substr(own.size() + 1),
                        describe_values(key), key.fallback.empty() ? "" : "`" + key.fallback + "`",
                        key.meaning);
  }
  return text;
}

}  // namespace rankine::cases
