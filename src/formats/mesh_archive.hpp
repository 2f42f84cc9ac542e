// A mesh as a JSON value, for checkpoints.
#pragma once

#include <nlohmann/json.hpp>

#include "mesh/mesh.hpp"

namespace rankine::formats {

using Patches = std::shared_ptr<const std::vector<mesh::Patch>>;

nlohmann::json pack_matrix(const Matrix& matrix);
nlohmann::json pack_patches(const std::vector<mesh::Patch>& patches);
nlohmann::json pack_cells(const mesh::Mesh& mesh);

// These trust nothing, and throw InputError or a JSON error with the fault.
void require(bool condition, const char* fault);
Matrix unpack_matrix(const nlohmann::json& json, int rows, int columns);
Patches unpack_patches(const nlohmann::json& json, int groups, int dimension);
mesh::Mesh unpack_cells(const nlohmann::json& json, const Patches& patches, int dimension,
                        int components);

}  // namespace rankine::formats
