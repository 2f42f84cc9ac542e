#pragma once

#include <gtest/gtest.h>

#include "remeshing/simplices.hpp"

namespace rankine::test {

/// Checks that the cells of a compact mesh are upright, and that they, their neighbours, the facets
/// and the vertices agree on what touches what. Returns their volume.
template <int D>
double checked_volume(const remeshing::Simplices<D>& mesh) {
  using remeshing::none;
  double volume = 0;
  size_t tagged_sides = 0, facet_sides = 0, uses = 0;
  for (int t = 0; t < mesh.cell_count(); ++t) {
    const remeshing::Cell<D>& cell = mesh.cells[t];
    EXPECT_GT(mesh.volume(cell.vertex), 0);
    volume += mesh.volume(cell.vertex);
    for (int k = 0; k <= D; ++k) {
      const remeshing::Face<D> face = remeshing::face_of(cell.vertex, k);
      const int facet = mesh.facet_on(face);
      EXPECT_TRUE(remeshing::holds(mesh.vertices[cell.vertex[k]].cells, t));
      EXPECT_EQ(cell.surface[k], facet == none ? none : mesh.facets[facet].surface);
      EXPECT_EQ(cell.neighbour[k] == none, mesh.is_boundary(cell.surface[k]));
      tagged_sides += facet == none ? 0 : 1;
      if (cell.neighbour[k] == none) continue;
      const remeshing::Cell<D>& other = mesh.cells[cell.neighbour[k]];
      EXPECT_TRUE(remeshing::holds(other.neighbour, t));
      for (const int v : face) EXPECT_NE(other.find(v), none);
    }
  }
  for (const auto& facet : mesh.facets) facet_sides += mesh.is_boundary(facet.surface) ? 1 : 2;
  for (const auto& vertex : mesh.vertices) uses += vertex.cells.size();
  EXPECT_EQ(tagged_sides, facet_sides);
  EXPECT_EQ(uses, (D + 1) * mesh.cells.size());
  return volume;
}

}  // namespace rankine::test
