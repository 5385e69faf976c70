// One decoder for each format, and the checks that they share. Each throws InputError with the place and the cause.
#pragma once

#include "field/triangles/files/read_mesh.h"

namespace isomarch::triangles {

// Whether the file is exactly as long as a binary STL with the number of triangles that it states.
bool has_size_of_binary_stl(std::string_view bytes);
Soup decode_binary_stl(std::string_view bytes);
Soup decode_text_stl(std::string_view text);
Soup decode_obj(std::string_view text);
Soup decode_ply(std::string_view bytes);
Soup decode_gltf(std::string_view bytes, const ReadBeside& read_beside);  // GLB too

// Each throws InputError, with no place, for what is past a limit or is not finite.
dvec3 checked_vertex(const dvec3& vertex);
void check_triangle_count(uint64_t count);

// Faces with any number of corners. They are kept until all the vertices have been read, which may come after them.
struct Polygons {
  std::vector<uint32_t> corners;
  std::vector<size_t> ends;

  void end_polygon() { ends.push_back(corners.size()); }
  // All the corners must be vertices of the soup.
  void add_to(Soup& soup) const;
};

}  // namespace isomarch::triangles
