#include "mesh/contour/paint.h"

#include <atomic>

namespace isomarch::meshing {
namespace {

// A texture other than the colour's is left out, and the default stands in.
MeshMaterial constant_part_of(const Material& material) {
  MeshMaterial result;
  if (!material.color.texture) result.color = glm::clamp(material.color.constant, 0.0f, 1.0f);
  if (!material.emission.texture) result.emission = glm::clamp(material.emission.constant, 0.0f, 1.0f);
  if (!material.metallic.texture) result.metallic = material.metallic.constant.x;
  if (!material.roughness.texture) result.roughness = material.roughness.constant.x;
  return result;
}

// Numbers the materials in the order of their first use. One with a texture gets its mean colour.
void list_materials(TriangleMesh& mesh, const World& world) {
  struct Use {
    const Material* material;
    Srgb color;
    dvec3 sum{0};
    double triangles = 0;
  };
  std::vector<Use> uses;
  std::vector<uint32_t> numbers(world.materials.size(), kNoIndex);
  mesh.materials.clear();
  for (Finish& finish : mesh.finishes) {
    uint32_t& number = numbers[finish.material];
    if (number == kNoIndex) {
      number = static_cast<uint32_t>(uses.size());
      mesh.materials.push_back(constant_part_of(world.materials[finish.material]));
      uses.push_back({&world.materials[finish.material], to_srgb(mesh.materials.back().color)});
    }
    finish.material = number;
    uses[number].sum += to_linear(finish.color);
    uses[number].triangles++;
    mesh.colors_vary |= finish.color != uses[number].color;
  }
  for (size_t i = 0; i < uses.size(); i++) {
    if (uses[i].material->color.texture) mesh.materials[i].color = uses[i].sum / uses[i].triangles;
  }
}

}  // namespace

void paint(TriangleMesh& mesh, FieldReaders& readers, const World& world, const dvec3& tape_origin,
           const Report& report) {
  mesh.finishes.resize(mesh.triangles.size());
  std::atomic<size_t> done = 0;
  for_each_chunk(mesh.triangles.size(), size_t{32} * kPacketSize, [&](size_t begin, size_t end) {
    SurfacePoints points{};
    vec3 last_color(0);
    Srgb last_encoded{};
    for (size_t first = begin; first < end; first += kPacketSize) {
      const auto count = static_cast<int>(std::min<size_t>(kPacketSize, end - first));
      for (int i = 0; i < count; i++) {
        const Triangle& triangle = mesh.triangles[first + i];
        dvec3 sum(0);
        for (const uint32_t vertex : triangle) sum += mesh.positions[vertex];
        points.position.set(i, sum / 3.0 - tape_origin);
        points.normal.set(i, glm::normalize(mesh.area_vector(triangle)));
      }
      Colors colors;
      readers.local().paint(world, tape_origin, points, count, colors);
      for (int i = 0; i < count; i++) {
        if (colors.color[i] != last_color) last_encoded = to_srgb(last_color = colors.color[i]);
        mesh.finishes[first + i] = {static_cast<uint32_t>(colors.material[i]), last_encoded};
      }
    }
    report(static_cast<double>(done += end - begin) / static_cast<double>(mesh.triangles.size()));
  });
  list_materials(mesh, world);
}

}  // namespace isomarch::meshing
