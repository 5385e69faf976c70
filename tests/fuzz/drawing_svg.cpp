// Any bytes as an SVG file: they give closed loops of finite arcs, or an InputError.
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "drawing/svg_file.h"
#include "io/error.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  try {
    const isomarch::Region region =
        isomarch::read_svg({reinterpret_cast<const char*>(data), size}, "a.svg", std::nullopt);
    for (const std::vector<isomarch::Arc>& loop : region.loops) {
      for (size_t i = 0; i < loop.size(); i++) {
        if (loop[i].to != loop[(i + 1) % loop.size()].from || !std::isfinite(loop[i].turn)) std::abort();
      }
    }
  } catch (const isomarch::InputError&) {
  }
  return 0;
}
