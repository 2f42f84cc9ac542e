// The checkpoint file: a header line, then CBOR.
//
//   RANKINE CHECKPOINT <format> <FNV-1a hash of the CBOR, 16 hexadecimal digits>\n
//
// Members are stored by name, so a later format can add some and give defaults to older files.
// `round` is there only for a flow whose waves are captured.
#pragma once

#include "post/setup.hpp"

namespace rankine::formats {

/// Ends Setup::mesh_source if the faces of a 3D script were mended, or if a fine mesh was rebuilt
/// for a run with no tracking. A checkpoint without it may still be of that file, with the faces
/// that earlier versions gave it.
constexpr const char* mended_mark = ", mended";

struct Checkpoint {
  tracking::Progress progress;
  std::vector<tracking::Record> history;
  std::string given_up = {};  ///< Why the stored solution is no start for this case, if it is not.
};

std::string encode_checkpoint(const post::Setup& setup, const tracking::Progress& progress,
                              const std::vector<tracking::Record>& history);

/// Gives the progress in the units of `setup` and ready for its settings. Throws InputError if the
/// bytes are damaged, or belong to another law or mesh.
Checkpoint decode_checkpoint(const std::string& bytes, const post::Setup& setup);

/// The header line, and then the payload.
std::string seal_checkpoint(const std::string& payload);

}  // namespace rankine::formats
