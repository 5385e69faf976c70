// glTF 2.0 and GLB: the triangles of the default scene, placed by its nodes. Skins and morph targets are left at rest.
#include <fmt/core.h>

#include <limits>
#include <map>
#include <nlohmann/json.hpp>
#include <numeric>
#include <utility>

#include "field/triangles/files/formats.h"
#include "field/triangles/files/gltf_buffers.h"
#include "field/triangles/files/scanner.h"
#include "io/error.h"
#include "io/limits.h"
#include "math/affine.h"

namespace isomarch::triangles {
namespace {

// A value of the document, and the path to it for messages.
class GltfValue {
 public:
  GltfValue(const nlohmann::json& json, std::string path) : json_(&json), path_(std::move(path)) {}

  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("{}{}{}", path_, path_.empty() ? "" : ": ", cause));
  }

  bool has(const char* key) const { return json_->contains(key); }
  GltfValue operator[](const char* key) const {
    if (!has(key)) fail(fmt::format("the key '{}' is missing", key));
    return {json_->at(key), path_.empty() ? key : path_ + '.' + key};
  }
  size_t size() const {
    if (!json_->is_array()) fail("expected a list");
    return json_->size();
  }
  size_t size_of(const char* key) const { return has(key) ? (*this)[key].size() : 0; }
  GltfValue item(size_t index) const {
    if (index >= size()) fail(fmt::format("it has no item {}", index));
    return {(*json_)[index], fmt::format("{}.{}", path_, index)};
  }

  double number() const {
    if (!json_->is_number()) fail("expected a number");
    return json_->get<double>();
  }
  uint64_t whole() const {
    if (!(number() >= 0 && number() <= INT32_MAX)) fail("expected an index or a size");
    return static_cast<uint64_t>(number());
  }
  uint64_t whole_or(const char* key, uint64_t otherwise) const { return has(key) ? (*this)[key].whole() : otherwise; }
  const std::string& text() const {
    if (!json_->is_string()) fail("expected a text");
    return json_->get_ref<const std::string&>();
  }
  bool is_set(const char* key) const { return has(key) && json_->at(key) == true; }
  dvec3 vector(size_t first = 0) const {
    return {item(first).number(), item(first + 1).number(), item(first + 2).number()};
  }

 private:
  const nlohmann::json* json_;
  std::string path_;
};

struct GltfComponent {
  size_t size;
  double greatest;  // what stands for 1, if the accessor is normalized
  double (*read)(const char*);
};

template <typename Number>
GltfComponent gltf_component() {
  return {sizeof(Number), std::is_integral_v<Number> ? static_cast<double>(std::numeric_limits<Number>::max()) : 1,
          [](const char* at) { return static_cast<double>(number_at<Number>(at)); }};
}

GltfComponent component_of(const GltfValue& owner) {
  switch (owner["componentType"].whole()) {
    case 5120: return gltf_component<int8_t>();
    case 5121: return gltf_component<uint8_t>();
    case 5122: return gltf_component<int16_t>();
    case 5123: return gltf_component<uint16_t>();
    case 5125: return gltf_component<uint32_t>();
    case 5126: return gltf_component<float>();
    default: owner["componentType"].fail("there is no such type");
  }
}

Affine parent_from_node(const GltfValue& node) {
  if (node.has("matrix")) {
    const GltfValue matrix = node["matrix"];
    return {{matrix.vector(0), matrix.vector(4), matrix.vector(8)}, matrix.vector(12)};
  }
  Affine map;
  if (node.has("translation")) map.offset = node["translation"].vector();
  const dvec3 scale = node.has("scale") ? node["scale"].vector() : dvec3(1);
  const dvec3 v = node.has("rotation") ? node["rotation"].vector() : dvec3(0);
  const double w = node.has("rotation") ? node["rotation"].item(3).number() : 1;
  const double norm = std::max(glm::dot(v, v) + w * w, 1e-100);
  for (int axis = 0; axis < 3; axis++) {
    const dvec3 unit = map.linear[axis];  // turned by the quaternion (v, w)
    map.linear[axis] = (unit + 2 / norm * glm::cross(v, glm::cross(v, unit) + w * unit)) * scale[axis];
  }
  return map;
}

class GltfReader {
 public:
  GltfReader(const nlohmann::json& json, std::string_view binary, const ReadBeside& read_beside)
      : root_(json, ""), binary_(binary), read_beside_(read_beside) {}

  Soup read() {
    if (const GltfValue version = root_["asset"]["version"]; !version.text().starts_with('2')) {
      version.fail("only version 2 is read");
    }
    for (size_t i = 0; i < root_.size_of("extensionsRequired"); i++) {
      const GltfValue name = root_["extensionsRequired"].item(i);
      if (name.text().ends_with("_compression")) {
        name.fail(fmt::format("{} is not read; export the mesh without compression", quoted_word(name.text())));
      }
    }
    if (root_.size_of("nodes") == 0) {
      for (size_t i = 0; i < root_.size_of("meshes"); i++) add_mesh(root_["meshes"].item(i), {});
    }
    add_nodes();
    return std::move(soup_);
  }

 private:
  // The nodes of the default scene; or, in a file with no scene, all those that have no parent.
  std::vector<size_t> top_nodes() const {
    std::vector<size_t> tops;
    if (root_.size_of("scenes") > 0) {
      const GltfValue scene = root_["scenes"].item(root_.whole_or("scene", 0));
      for (size_t i = 0; i < scene.size_of("nodes"); i++) tops.push_back(scene["nodes"].item(i).whole());
      return tops;
    }
    tops.resize(root_.size_of("nodes"));
    std::iota(tops.begin(), tops.end(), 0);
    for (size_t i = 0; i < tops.size(); i++) {
      const GltfValue node = root_["nodes"].item(i);
      for (size_t k = 0; k < node.size_of("children"); k++) {
        if (const size_t child = node["children"].item(k).whole(); child < tops.size()) tops[child] = SIZE_MAX;
      }
    }
    std::erase(tops, SIZE_MAX);
    return tops;
  }

  void add_nodes() {
    std::vector<std::pair<size_t, Affine>> waiting;
    for (const size_t top : top_nodes()) waiting.emplace_back(top, Affine{});
    std::vector<bool> seen(root_.size_of("nodes"));
    while (!waiting.empty()) {
      const auto [index, file_from_parent] = waiting.back();
      waiting.pop_back();
      const GltfValue node = root_["nodes"].item(index);
      if (seen[index]) node.fail("it has two parents, or is its own ancestor");
      seen[index] = true;
      const Affine file_from_node = file_from_parent * parent_from_node(node);
      if (node.has("mesh")) add_mesh(root_["meshes"].item(node["mesh"].whole()), file_from_node);
      for (size_t i = 0; i < node.size_of("children"); i++) {
        waiting.emplace_back(node["children"].item(i).whole(), file_from_node);
      }
    }
  }

  void add_mesh(const GltfValue& mesh, const Affine& file_from_node) {
    for (size_t i = 0; i < mesh.size_of("primitives"); i++) add_primitive(mesh["primitives"].item(i), file_from_node);
  }

  void add_primitive(const GltfValue& primitive, const Affine& file_from_node) {
    enum Mode { kList = 4, kStrip = 5, kFan = 6 };  // the lesser ones are points and lines
    const uint64_t mode = primitive.whole_or("mode", kList);
    if (mode < kList || mode > kFan || !primitive["attributes"].has("POSITION")) return;
    const std::vector<double> positions = read_accessor(primitive["attributes"]["POSITION"], "VEC3", 3);
    const size_t count = positions.size() / 3;
    std::vector<double> indices(count);
    std::iota(indices.begin(), indices.end(), 0);
    if (primitive.has("indices")) indices = read_accessor(primitive["indices"], "SCALAR", 1);

    const size_t first = soup_.vertices.size();
    const auto corner = [&](size_t i) {
      if (indices[i] >= 0 && indices[i] < static_cast<double>(count))
        return static_cast<uint32_t>(first + static_cast<size_t>(indices[i]));
      throw InputError(fmt::format("there is no vertex {}: it has {}, counted from 0", indices[i], count));
    };
    const bool mirrored = glm::determinant(file_from_node.linear) < 0;
    try {
      check_triangle_count(
          std::max((first + count) / 3, soup_.faces.size() + indices.size() / (mode == kList ? 3 : 1)));
      for (size_t i = 0; i < positions.size(); i += 3) {
        soup_.vertices.push_back(checked_vertex(file_from_node({positions[i], positions[i + 1], positions[i + 2]})));
      }
      for (size_t i = 2; i < indices.size(); i += mode == kList ? 3 : 1) {
        Corners corners{corner(mode == kFan ? 0 : i - 2), corner(i - 1), corner(i)};
        if (mirrored != (mode == kStrip && i % 2 == 1)) std::swap(corners[0], corners[1]);
        soup_.faces.push_back(corners);
      }
    } catch (const InputError& error) {
      primitive.fail(error.what());
    }
  }

  std::vector<double> read_accessor(const GltfValue& index, const char* type, size_t width) {
    const GltfValue accessor = root_["accessors"].item(index.whole());
    if (accessor["type"].text() != type) accessor["type"].fail(fmt::format("expected {}", type));
    const GltfComponent component = component_of(accessor);
    const size_t count = accessor["count"].whole();
    std::vector<double> values;
    if (accessor.has("bufferView")) {
      values = read_view(accessor, component, count, width);
    } else {
      // It starts as zeros. Only sparse values can make triangles of those, so there are few.
      if (count > limits::kTriangles / 16) accessor.fail("the key 'bufferView' is missing");
      values.resize(count * width);
    }
    if (accessor.has("sparse")) {
      const GltfValue sparse = accessor["sparse"];
      const size_t changes = sparse["count"].whole();
      const std::vector<double> places = read_view(sparse["indices"], component_of(sparse["indices"]), changes, 1);
      const std::vector<double> changed = read_view(sparse["values"], component, changes, width);
      for (size_t i = 0; i < changes; i++) {
        if (!(places[i] >= 0 && places[i] < static_cast<double>(count))) sparse.fail("an index is out of range");
        std::copy_n(&changed[i * width], width, &values[static_cast<size_t>(places[i]) * width]);
      }
    }
    if (accessor.is_set("normalized")) {
      for (double& value : values) value = std::max(value / component.greatest, -1.0);
    }
    return values;
  }

  // Reads `count` items, of `width` components each, from the `bufferView` that `user` names.
  std::vector<double> read_view(const GltfValue& user, const GltfComponent& component, size_t count, size_t width) {
    const GltfValue view = root_["bufferViews"].item(user["bufferView"].whole());
    const std::string_view buffer = buffer_at(view["buffer"].whole());
    const uint64_t start = view.whole_or("byteOffset", 0);
    const uint64_t length = view["byteLength"].whole();
    if (start + length > buffer.size()) {
      view.fail(fmt::format("its buffer is cut short: it has {} bytes, and needs {}", buffer.size(), start + length));
    }
    const uint64_t item_size = width * component.size;
    const uint64_t stride = std::max(view.whole_or("byteStride", 0), item_size);
    const uint64_t offset = user.whole_or("byteOffset", 0);
    if (count > 0 && offset + (count - 1) * stride + item_size > length)
      user.fail("it runs past the end of its bufferView");
    std::vector<double> values(count * width);
    for (size_t i = 0; i < count; i++) {
      for (size_t k = 0; k < width; k++) {
        values[i * width + k] = component.read(&buffer[start + offset + i * stride + k * component.size]);
      }
    }
    return values;
  }

  std::string_view buffer_at(size_t index) {
    const GltfValue buffer = root_["buffers"].item(index);
    if (!buffer.has("uri")) return binary_;
    if (const auto found = buffers_.find(index); found != buffers_.end()) return found->second;
    const std::string& uri = buffer["uri"].text();
    try {
      return buffers_[index] = bytes_at_uri(uri, read_beside_);
    } catch (const InputError& error) {
      buffer["uri"].fail(error.what());
    }
  }

  GltfValue root_;
  std::string_view binary_;
  const ReadBeside& read_beside_;
  std::map<size_t, std::string> buffers_;
  Soup soup_;
};

}  // namespace

Soup decode_gltf(std::string_view bytes, const ReadBeside& read_beside) {
  const GltfChunks chunks = split_glb(bytes);
  nlohmann::json json;
  try {
    json = nlohmann::json::parse(chunks.json);
  } catch (const nlohmann::json::exception& error) {
    // The message opens with the library's code for the error, and may end with raw bytes of the file.
    std::string_view cause = error.what();
    cause.remove_prefix(cause.find("] ") + 2);
    throw InputError(std::string(cause.substr(0, cause.find("; last read"))));
  }
  return GltfReader(json, chunks.binary, read_beside).read();
}

}  // namespace isomarch::triangles
