#include "post/outcome.hpp"

#include <fmt/format.h>

namespace rankine::post {

Round summarize_round(const Setup& setup, const driver::Answer& answer, double seconds) {
  const mesh::Mesh& mesh = answer.result.mesh;
  Round round{mesh.size(), mesh.degree, seconds, {}};
  const Total total = add_up(answer, [](const outputs::Part& part) { return part.is_judged(); });
  if (setup.freestream) {
    const Coefficients all = to_coefficients(setup, total);
    round.figures.assign(all.begin() + (setup.axisymmetric ? 1 : 0), all.begin() + 2);
  }
  for (int c = 0; !setup.freestream && c < (setup.axisymmetric ? 1 : setup.dimension); ++c) {
    round.figures.push_back(total.figure("force along " + setup.coordinates()[c],
                                         in_user_units(setup, dg::gauge::force + c)));
  }
  if (setup.viscous())
    round.figures.push_back(total.figure("heat load", in_user_units(setup, dg::gauge::heat)));
  return round;
}

std::string describe(const Round& round) {
  std::string text = fmt::format("answer at {:.1f} s, on {} elements of degree {}", round.seconds,
                                 round.elements, round.degree);
  const char* separator = ":";
  for (const Figure& figure : round.figures)
    text += fmt::format("{} {} {}", std::exchange(separator, ","), figure.name, describe(figure));
  return text;
}

}  // namespace rankine::post
