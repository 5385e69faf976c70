// Any bytes as path data: they give an outline that can be searched, or an InputError.
#include <cstdint>
#include <cstdlib>

#include "drawing/svg_file.h"
#include "drawing/svg_syntax.h"
#include "field/outline/arc_tree.h"
#include "io/error.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace isomarch;
  try {
    const Path path = parse_path_data({reinterpret_cast<const char*>(data), size});
    const ArcTree tree(filled(path, size % 2 == 0 ? FillRule::nonzero : FillRule::evenodd, kPathTolerance).arcs());
    if (tree.is_small()) return 0;
    for (const dvec2& point : {tree.arcs().front().from, tree.arcs().back().at(0.5), dvec2(0), dvec2(1e9, -3)}) {
      if (tree.leaf_at(point.x, point.y).arcs.empty()) std::abort();
    }
  } catch (const InputError&) {
  }
  return 0;
}
