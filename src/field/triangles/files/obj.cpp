// Wavefront OBJ: its `v` and `f` lines. All its objects and groups make one mesh.
#include <fmt/core.h>

#include "field/triangles/files/formats.h"
#include "field/triangles/files/scanner.h"
#include "io/error.h"

namespace isomarch::triangles {
namespace {

// A corner is "v", "v/vt", "v//vn" or "v/vt/vn". The index counts from 1, or back from the latest vertex if negative.
int64_t obj_vertex(std::string_view corner, int64_t so_far) {
  const int64_t index = integer_in_word(corner.substr(0, corner.find('/')));
  if (index == 0) throw InputError("there is no vertex 0: they are counted from 1");
  if (index < -so_far) throw InputError(fmt::format("there is no vertex {}: only {} come before it", index, so_far));
  return index < 0 ? so_far + index : index - 1;
}

}  // namespace

Soup decode_obj(std::string_view text) {
  Scanner scanner(text);
  Soup soup;
  Polygons polygons;
  int64_t highest = -1;
  Scanner at_highest = scanner;
  try {
    for (std::string_view word = scanner.word(); !word.empty(); scanner.skip_line(), word = scanner.word()) {
      if (is_keyword(word, "v")) soup.vertices.push_back(scanner.vertex());
      if (!is_keyword(word, "f")) continue;
      int count = 0;
      for (word = scanner.word_in_line(); !word.empty(); word = scanner.word_in_line(), count++) {
        const int64_t vertex = obj_vertex(word, std::ssize(soup.vertices));
        if (vertex > highest) at_highest = scanner;
        highest = std::max(highest, vertex);
        polygons.corners.push_back(static_cast<uint32_t>(vertex));
      }
      if (count < 3) throw InputError(fmt::format("a face needs 3 vertices, and this has {}", count));
      polygons.end_polygon();
    }
    if (highest >= std::ssize(soup.vertices)) {
      scanner = at_highest;
      throw InputError(fmt::format("there is no vertex {}: the file has {}", highest + 1, soup.vertices.size()));
    }
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", scanner.place(), error.what()));
  }
  polygons.add_to(soup);
  return soup;
}

}  // namespace isomarch::triangles
