// Any bytes as a mesh file of any format: they give a solid whose distances are finite, or are refused with InputError.
#include <cmath>
#include <cstdlib>

#include "field/evaluate/measure.h"
#include "field/triangles/distance/solid.h"
#include "field/triangles/files/read_mesh.h"
#include "io/error.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace isomarch;
  constexpr size_t kMostRepaired = 200;  // keeps each run short
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  for (const char* name : {"mesh.obj", "mesh.stl"}) {
    try {
      triangles::Soup soup =
          triangles::decode_mesh(bytes, name, [&](const std::string&) { return std::string(bytes); });
      for (const triangles::Corners& corners : soup.faces) {
        for (const uint32_t corner : corners) {
          if (!std::isfinite(glm::length(soup.vertices.at(corner)))) std::abort();
        }
      }
      if (soup.faces.size() > kMostRepaired) return 0;
      const Shape shape{Primitive(MeshShape{std::make_shared<const triangles::Solid>(std::move(soup)), 2})};
      const std::array<vec3, 3> points{vec3(0), vec3(0.9f, -0.5f, 0.25f), vec3(30)};
      for (const Measurement& found : measure(best_isa(), Tape({&shape, 1}, dvec3(0)), points, 0.01f)) {
        if (!std::isfinite(found.distance)) std::abort();
      }
      return 0;
    } catch (const InputError&) {
    }
  }
  return 0;
}
