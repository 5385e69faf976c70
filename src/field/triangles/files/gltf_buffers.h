// Where a glTF file keeps its bytes: in the chunks of a GLB, in data URIs, or in files beside it.
#pragma once

#include "field/triangles/files/read_mesh.h"

namespace isomarch::triangles {

struct GltfChunks {
  std::string_view json, binary;
};

// A file that is not a GLB is all JSON. Each of these throws InputError.
GltfChunks split_glb(std::string_view bytes);
std::string bytes_at_uri(std::string_view uri, const ReadBeside& read_beside);

}  // namespace isomarch::triangles
