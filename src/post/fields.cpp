#include "post/fields.hpp"

namespace rankine::post {

std::vector<Field> list_fields(const Setup& setup) {
  const int components = setup.model.physics->components();
  if (!setup.gas()) return {{"value", 0, components, components > 1}};
  std::vector<Field> fields = {{"density", 0, 1},
                               {"velocity", 1, setup.gas()->layout.velocities, true}};
  for (const char* name : {"pressure", "mach", "temperature", "total_pressure", "entropy"})
    fields.push_back({name, fields.back().first + fields.back().size, 1});
  return fields;
}

Row field_values(const Setup& setup, const Row& primitive) {
  if (!setup.gas()) return primitive;
  const dg::Gas& gas = *setup.gas();
  const double ambient = setup.freestream ? gas.entropy(setup.freestream->primitive) : 0;
  Row values(gas.layout.velocities + 6);
  values << primitive[0], gas.velocity(primitive), gas.pressure(primitive), gas.mach(primitive),
      gas.temperature(primitive), gas.total_pressure(primitive),
      gas.heat_capacity() * (gas.entropy(primitive) - ambient);
  return values;
}

}  // namespace rankine::post
