// PLY, as text or in binary of either byte order: the x, y and z of its vertices, and its faces.
#include <fmt/core.h>

#include <cmath>
#include <optional>

#include "field/triangles/files/formats.h"
#include "field/triangles/files/scanner.h"
#include "io/error.h"

namespace isomarch::triangles {
namespace {

struct PlyType {
  std::string_view name, other_name;
  size_t size;
  double (*read)(const char*, std::endian);
};

template <typename Number>
constexpr PlyType ply_type(std::string_view name, std::string_view other_name) {
  return {name, other_name, sizeof(Number),
          [](const char* at, std::endian order) { return static_cast<double>(number_at<Number>(at, order)); }};
}

constexpr std::array kPlyTypes{ply_type<int8_t>("char", "int8"),    ply_type<uint8_t>("uchar", "uint8"),
                               ply_type<int16_t>("short", "int16"), ply_type<uint16_t>("ushort", "uint16"),
                               ply_type<int32_t>("int", "int32"),   ply_type<uint32_t>("uint", "uint32"),
                               ply_type<int64_t>("long", "int64"),  ply_type<uint64_t>("ulong", "uint64"),
                               ply_type<float>("float", "float32"), ply_type<double>("double", "float64")};

const PlyType* ply_type_named(std::string_view word) {
  for (const PlyType& type : kPlyTypes) {
    if (is_keyword(word, type.name) || is_keyword(word, type.other_name)) return &type;
  }
  throw InputError(fmt::format("expected the type of a property, found {}", quoted_word(word)));
}

struct PlyProperty {
  const PlyType* type = nullptr;
  const PlyType* length_type = nullptr;  // of a list
  int axis = -1;                         // of a vertex's coordinate
  bool holds_corners = false;
};

struct PlyElement {
  std::string_view name;
  int64_t count = 0;
  std::vector<PlyProperty> properties;
};

class PlyReader {
 public:
  explicit PlyReader(std::string_view bytes) : bytes_(bytes), scanner_(bytes) {}

  Soup read() {
    try {
      read_header();
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", scanner_.place(), error.what()));
    }
    for (const PlyElement& element : elements_) {
      for (int64_t i = 0; i < element.count && !element.properties.empty(); i++) {
        try {
          read_item(element);
        } catch (const InputError& error) {
          const std::string place = order_ ? fmt::format("byte {}", bytes_.size() - rest_.size()) : scanner_.place();
          throw InputError(fmt::format("{}, in {} {} of {}: {}", place, quoted_word(element.name), i + 1, element.count,
                                       error.what()));
        }
      }
    }
    polygons_.add_to(soup_);
    return std::move(soup_);
  }

 private:
  void read_header() {
    for (std::string_view word = scanner_.word(); !is_keyword(word, "end_header"); word = scanner_.word()) {
      if (word.empty()) throw InputError("the file is cut short: it has no 'end_header'");
      if (is_keyword(word, "format")) {
        read_format();
      } else if (is_keyword(word, "element")) {
        elements_.push_back({scanner_.word_in_line(), integer_in_word(scanner_.word_in_line())});
        if (elements_.back().count < 0) throw InputError("the number of items is negative");
      } else if (is_keyword(word, "property")) {
        read_property();
      } else if (!elements_.empty() && !is_keyword(word, "comment") && !is_keyword(word, "obj_info")) {
        // Some writers put free text before the elements. Among them, a line that was skipped would shift all the data.
        throw InputError("expected 'element', 'property' or 'end_header', found " + quoted_word(word));
      }
      scanner_.skip_line();
    }
    // Binary data may start with the byte of a line feed, so the header's last line ends just as its first does.
    const bool ends_in_return = bytes_.starts_with("ply\r") && !bytes_.starts_with("ply\r\n");
    const std::string_view after = scanner_.rest();
    if (const size_t end = after.find(ends_in_return ? '\r' : '\n'); end != std::string_view::npos) {
      rest_ = after.substr(end + 1);
    }
    for (const PlyElement& element : elements_) {
      if (!is_keyword(element.name, "vertex")) continue;
      vertices_ += static_cast<double>(element.count);
      for (int axis = 0; axis < 3; axis++) {
        if (std::ranges::count(element.properties, axis, &PlyProperty::axis) > 0) continue;
        throw InputError(fmt::format("its vertices have no property '{}'", "xyz"[axis]));
      }
    }
  }

  void read_format() {
    const std::string_view word = scanner_.word_in_line();
    if (is_keyword(word, "binary_little_endian")) {
      order_ = std::endian::little;
    } else if (is_keyword(word, "binary_big_endian")) {
      order_ = std::endian::big;
    } else if (!is_keyword(word, "ascii")) {
      throw InputError("expected ascii, binary_little_endian or binary_big_endian, found " + quoted_word(word));
    }
  }

  void read_property() {
    if (elements_.empty()) throw InputError("a property comes before any element");
    PlyElement& element = elements_.back();
    PlyProperty& property = element.properties.emplace_back();
    std::string_view word = scanner_.word_in_line();
    const bool is_list = is_keyword(word, "list");
    if (is_list) {
      property.length_type = ply_type_named(scanner_.word_in_line());
      word = scanner_.word_in_line();
    }
    property.type = ply_type_named(word);
    const std::string_view name = scanner_.word_in_line();
    for (int axis = 0; axis < 3 && !is_list && is_keyword(element.name, "vertex"); axis++) {
      if (is_keyword(name, std::string_view("xyz").substr(axis, 1))) property.axis = axis;
    }
    property.holds_corners = is_list && is_keyword(element.name, "face") &&
                             (is_keyword(name, "vertex_indices") || is_keyword(name, "vertex_index"));
  }

  double read_value(const PlyType& type) {
    if (!order_) {
      if (const std::string_view word = scanner_.word(); !word.empty()) return number_in_word(word);
    } else if (rest_.size() >= type.size) {
      const double value = type.read(rest_.data(), *order_);
      rest_.remove_prefix(type.size);
      return value;
    }
    throw InputError("the file is cut short");
  }

  static bool is_index_below(double value, double end) {
    return value >= 0 && value < end && value == std::floor(value);
  }

  void read_list(const PlyProperty& property) {
    const double length = read_value(*property.length_type);
    if (!is_index_below(length, UINT32_MAX)) throw InputError(fmt::format("{} is not the length of a list", length));
    for (auto left = static_cast<uint32_t>(length); left > 0; left--) {
      const double index = read_value(*property.type);
      if (!property.holds_corners) continue;
      if (!is_index_below(index, std::min<double>(vertices_, UINT32_MAX))) {
        throw InputError(fmt::format("there is no vertex {}: the file has {}, counted from 0", index, vertices_));
      }
      polygons_.corners.push_back(static_cast<uint32_t>(index));
    }
    if (property.holds_corners) polygons_.end_polygon();
  }

  void read_item(const PlyElement& element) {
    std::optional<dvec3> vertex;
    for (const PlyProperty& property : element.properties) {
      if (property.length_type != nullptr) {
        read_list(property);
        continue;
      }
      const double value = read_value(*property.type);
      if (property.axis < 0) continue;
      if (!vertex) vertex = dvec3(0);
      (*vertex)[property.axis] = value;
    }
    if (vertex) soup_.vertices.push_back(checked_vertex(*vertex));
  }

  std::string_view bytes_;
  Scanner scanner_;
  std::optional<std::endian> order_;  // absent for text
  std::string_view rest_;             // of binary data
  std::vector<PlyElement> elements_;
  double vertices_ = 0;  // as the header says
  Soup soup_;
  Polygons polygons_;
};

}  // namespace

Soup decode_ply(std::string_view bytes) { return PlyReader(bytes).read(); }

}  // namespace isomarch::triangles
