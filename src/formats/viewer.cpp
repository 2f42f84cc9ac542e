#include "formats/viewer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "formats/picture.hpp"
#include "post/drawing.hpp"
#include "post/fields.hpp"

namespace rankine::formats {
namespace {

constexpr const char* script =
#include "viewer.inc"
    ;

/// A number of each point that the reader can choose.
struct Choice {
  std::string name;
  post::Field field;  ///< Of a vector, it is the length.
};

std::vector<Choice> list_choices(const post::Setup& setup) {
  std::vector<Choice> choices;
  for (const post::Field& field : post::list_fields(setup)) {
    std::string name = field.name == "mach" ? "Mach number" : field.name;
    std::replace(name.begin(), name.end(), '_', ' ');
    if (!field.vector) {
      choices.push_back({name, field});
    } else if (setup.gas()) {
      choices.push_back({"speed", field});
    } else {
      for (int a = 0; a < field.size; ++a)
        choices.push_back({fmt::format("{} {}", name, a + 1), {name, field.first + a, 1}});
    }
  }
  const auto is_mach = [](const Choice& choice) { return choice.field.name == "mach"; };
  if (setup.steady_gas()) std::stable_partition(choices.begin(), choices.end(), is_mach);
  return choices;
}

std::string json_list(const Matrix& values) {
  return fmt::format("[{}]", fmt::join(values.data(), values.data() + values.size(), ","));
}

std::string json_list(const post::Simplices& simplices) {
  std::vector<int> flat;
  for (const std::vector<int>& simplex : simplices)
    flat.insert(flat.end(), simplex.begin(), simplex.end());
  return fmt::format("[{}]", fmt::join(flat, ","));
}

/// A column of the points, in `steps` whole steps from low to high. That keeps the page small.
std::string json_column(const post::Drawing& drawing, int column, double low, double high,
                        double steps) {
  std::vector<long> counts;
  counts.reserve(drawing.points.size());
  const double step = std::max(high - low, 1e-6 * std::abs(low) + 1e-300) / steps;
  for (const Row& point : drawing.points) {
    const double count = (point[column] - low) / step;
    counts.push_back(std::isnan(count) ? 0 : std::lround(std::clamp(count, -1e15, 1e15)));
  }
  return fmt::format(R"("low":{},"high":{},"step":{},"counts":[{}])", low, high, step,
                     fmt::join(counts, ","));
}

}  // namespace

std::string viewer_html(const post::Setup& setup, const mesh::Mesh& mesh,
                        const std::vector<mesh::Side>& shock) {
  const std::vector<Choice> choices = list_choices(setup);
  const post::Drawing drawing = post::draw(setup, mesh, shock, [&](const Row& primitive) {
    const Row values = post::field_values(setup, primitive);
    Row chosen(choices.size());
    for (int k = 0; k < chosen.size(); ++k) {
      const post::Field& field = choices[k].field;
      chosen[k] =
          field.vector ? values.segment(field.first, field.size).norm() : values[field.first];
    }
    return chosen;
  });
  std::vector<std::string> fields;
  for (int k = 0; k < static_cast<int>(choices.size()); ++k) {
    const auto [low, high] = post::tame_range(drawing, 2 + k);
    fields.push_back(fmt::format(R"({{"name":"{}",{}}})", choices[k].name,
                                 json_column(drawing, 2 + k, low, high, 1e4)));
  }
  post::Simplices triangles;
  for (const post::Simplices& cell : drawing.cells) {
    for (const std::vector<int>& polygon : cell) {
      for (size_t k = 2; k < polygon.size(); ++k)
        triangles.push_back({polygon[0], polygon[k - 1], polygon[k]});
    }
  }
  const Matrix whole = drawing.bounds(), body = post::frame_body(setup, mesh, drawing);
  const double steps =
      1e6 * (whole.row(1) - whole.row(0)).norm() / (body.row(1) - body.row(0)).norm();
  return fmt::format(
      R"(<label>Field <select id="choice"></select></label>
<label><input type="checkbox" id="mesh" checked> mesh</label>
<button id="in" title="Zoom in">+</button> <button id="out" title="Zoom out">−</button>
<button id="body">Body</button> <button id="whole">Whole domain</button>
Scroll to zoom, and drag to move. Red faces are tracked.
<canvas id="field"></canvas>
<div><span id="low"></span><canvas id="scale"></canvas><span id="high"></span><span id="reading"></span></div>
<noscript><style>#field {{ display: none }}</style>
{}</noscript>
<script type="application/json" id="data">{{"x":{{{}}},"y":{{{}}},"fields":[{}],"triangles":{},"faces":{},
"tracked":{},"whole":{},"body":{},"origin":{},"length":{},"colours":{}}}</script>
<script>
{}</script>
)",
      field_svg(drawing, body, choices[0].name),
      json_column(drawing, 0, whole(0, 0), whole(1, 0), steps),
      json_column(drawing, 1, whole(0, 1), whole(1, 1), steps), fmt::join(fields, ",\n"),
      json_list(triangles), json_list(drawing.faces), json_list(drawing.tracked), json_list(whole),
      json_list(body), json_list(setup.units.origin), json_list(setup.units.length),
      json_list(band_colours()), script);
}

}  // namespace rankine::formats
