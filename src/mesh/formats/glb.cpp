// Binary glTF 2.0: one mesh, with a primitive for each material.
#include <fmt/format.h>

#include <limits>

#include "mesh/formats/shaded_mesh.h"
#include "mesh/formats/writers.h"

namespace isomarch::meshing {
namespace {

// glTF takes these numbers from OpenGL.
constexpr int kUnsignedShort = 5123, kUnsignedInt = 5125, kFloat = 5126, kVertexData = 34962, kIndexData = 34963;

using Color16 = glm::vec<4, uint16_t>;

// The vertices and triangles of one material. No vertex belongs to two.
struct GlbPrimitive {
  std::vector<uint32_t> vertices, triangles;
};

// The JSON that describes the binary chunk, in which each accessor has a buffer view of its own.
class GlbIndex {
 public:
  explicit GlbIndex(const TriangleMesh& mesh) : mesh_(mesh) {}

  size_t binary_bytes() const { return bytes_; }

  void add(const GlbPrimitive& primitive, const MeshMaterial& material, const ShadedMesh& shaded) {
    vec3 low(kInfinity), high(-kInfinity);
    for (const uint32_t vertex : primitive.vertices) {
      low = glm::min(low, mesh_.positions[shaded.vertices[vertex].position]);
      high = glm::max(high, mesh_.positions[shaded.vertices[vertex].position]);
    }
    const size_t count = primitive.vertices.size();
    const std::string range = fmt::format(R"(,"min":[{}],"max":[{}])", listed(dvec3(low)), listed(dvec3(high)));
    std::string attributes = fmt::format(R"("POSITION":{})", add_accessor(count, sizeof(vec3), "VEC3", kFloat, range));
    attributes += fmt::format(R"(,"NORMAL":{})", add_accessor(count, sizeof(vec3), "VEC3", kFloat));
    if (mesh_.colors_vary) {
      attributes += fmt::format(R"(,"COLOR_0":{})",
                                add_accessor(count, sizeof(Color16), "VEC4", kUnsignedShort, R"(,"normalized":true)"));
    }
    const size_t indices = add_accessor(3 * primitive.triangles.size(), sizeof(uint32_t), "SCALAR", kUnsignedInt);
    primitives_.push_back(
        fmt::format(R"({{"attributes":{{{}}},"indices":{},"material":{}}})", attributes, indices, materials_.size()));
    // A vertex's colour is multiplied by its material's.
    materials_.push_back(
        fmt::format(R"({{"name":"material{}","emissiveFactor":[{}],)"
                    R"("pbrMetallicRoughness":{{"baseColorFactor":[{},1],"metallicFactor":{},"roughnessFactor":{}}}}})",
                    materials_.size(), listed(material.emission), listed(mesh_.colors_vary ? vec3(1) : material.color),
                    material.metallic, material.roughness));
  }

  // Padded to a multiple of 4 bytes.
  std::string json() const {
    std::string text =
        fmt::format(R"({{"asset":{{"version":"2.0","generator":"isomarch"}},"scene":0,"scenes":[{{"nodes":[0]}}],)"
                    R"("nodes":[{{"mesh":0}}],"meshes":[{{"primitives":[{}]}}],"materials":[{}],"accessors":[{}],)"
                    R"("bufferViews":[{}],"buffers":[{{"byteLength":{}}}]}})",
                    fmt::join(primitives_, ","), fmt::join(materials_, ","), fmt::join(accessors_, ","),
                    fmt::join(views_, ","), bytes_);
    text.resize((text.size() + 3) / 4 * 4, ' ');
    return text;
  }

 private:
  static std::string listed(const auto& vector) { return fmt::format("{},{},{}", vector.x, vector.y, vector.z); }

  size_t add_accessor(size_t count, size_t size, const char* type, int component, std::string_view more = "") {
    accessors_.push_back(fmt::format(R"({{"bufferView":{},"count":{},"type":"{}","componentType":{}{}}})",
                                     views_.size(), count, type, component, more));
    views_.push_back(fmt::format(R"({{"buffer":0,"byteOffset":{},"byteLength":{},"target":{}}})", bytes_, count * size,
                                 component == kUnsignedInt ? kIndexData : kVertexData));
    bytes_ += count * size;
    return accessors_.size() - 1;
  }

  const TriangleMesh& mesh_;
  std::vector<std::string> primitives_, materials_, accessors_, views_;
  size_t bytes_ = 0;
};

}  // namespace

void write_glb(OutputFile& file, const TriangleMesh& mesh, const Report& report) {
  const ShadedMesh shaded = split_at_creases(mesh);
  std::vector<GlbPrimitive> primitives;
  std::vector<uint32_t> numbers(shaded.vertices.size(), kNoIndex);  // of each vertex within its primitive
  GlbIndex index(mesh);
  for (std::vector<uint32_t>& triangles : triangles_by_material(mesh)) {
    GlbPrimitive& primitive = primitives.emplace_back(GlbPrimitive{{}, std::move(triangles)});
    for (const uint32_t triangle : primitive.triangles) {
      for (const uint32_t vertex : shaded.triangles[triangle]) {
        if (numbers[vertex] != kNoIndex) continue;
        numbers[vertex] = primitive.vertices.size();
        primitive.vertices.push_back(vertex);
      }
    }
    index.add(primitive, mesh.materials[primitives.size() - 1], shaded);
  }

  constexpr size_t kHeaderBytes = 12 + 8 + 8;  // of the file and its two chunks
  const std::string json = index.json();
  const size_t size = kHeaderBytes + json.size() + index.binary_bytes();
  if (size > std::numeric_limits<uint32_t>::max()) file.fail("a GLB file holds at most 4 GiB");
  std::string head = "glTF";
  append_binary(head, uint32_t{2}, static_cast<uint32_t>(size), static_cast<uint32_t>(json.size()));
  head += "JSON" + json;
  append_binary(head, static_cast<uint32_t>(index.binary_bytes()), std::array{'B', 'I', 'N', '\0'});
  file.write(head);

  size_t written = 0;
  const auto write_each = [&](const std::vector<uint32_t>& items, const auto& value_of) {
    const auto encode = [&](size_t first, size_t end, std::string& bytes) {
      for (size_t i = first; i < end; i++) append_binary(bytes, value_of(items[i]));
    };
    const double before = static_cast<double>(written) / static_cast<double>(size);
    written += items.size() * sizeof value_of(0);
    write_in_order(file, items.size(), encode,
                   stage_of(report, before, static_cast<double>(written) / static_cast<double>(size)));
  };
  for (const GlbPrimitive& primitive : primitives) {
    write_each(primitive.vertices, [&](uint32_t i) { return mesh.positions[shaded.vertices[i].position]; });
    write_each(primitive.vertices, [&](uint32_t i) { return shaded.vertices[i].normal; });
    if (mesh.colors_vary) {
      write_each(primitive.vertices,
                 [&](uint32_t i) { return Color16(vec4(to_linear(shaded.vertices[i].color), 1) * 65535.0f + 0.5f); });
    }
    write_each(primitive.triangles, [&](uint32_t i) {
      const Triangle& corners = shaded.triangles[i];
      return Triangle{numbers[corners[0]], numbers[corners[1]], numbers[corners[2]]};
    });
  }
}

}  // namespace isomarch::meshing
