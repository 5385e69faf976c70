// YAML as a tree in which every node knows where it was written. Aliases share their anchor's items.
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <filesystem>
#include <memory>
#include <memory_resource>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace isomarch::yaml {

struct Source {
  enum class Kind { file, option, default_value };
  Kind kind = Kind::file;
  std::string name;            // as messages show it
  std::filesystem::path file;  // what the paths in it are relative to
  std::string text;
  int order = 0;
};

// A position in a source. Lines and columns count from 1.
struct Place {
  const Source* source = nullptr;
  uint32_t offset = 0, line = 1, column = 1;

  // Returns the place at a later offset in the same source.
  Place moved_to(size_t later_offset) const;
};

struct Node {
  enum class Kind : uint8_t { null, scalar, list, map };
  static constexpr uint32_t kMerged = UINT32_MAX;

  Place place;
  std::string_view text;
  // In a map, keys and values alternate. The first `own` items were written in the map itself, and the rest came from
  // `<<` merges. A merge may repeat a key; the first occurrence counts.
  std::span<const Node* const> items;
  const Node* parent = nullptr;  // the list or map in which this node was written
  uint32_t index = 0;            // among the parent's items, or kMerged for the value of `<<`
  uint32_t own = 0;
  Kind kind = Kind::null;
  bool anchored = false;

  bool is_scalar() const { return kind == Kind::scalar; }
  bool is_list() const { return kind == Kind::list; }
  bool is_map() const { return kind == Kind::map; }
  // Whether it would be an expression where a number is expected.
  bool is_expression() const { return text.starts_with('='); }

  // Returns the value of a map's key, ignoring letter case, or null if there is no such key.
  const Node* find(std::string_view key) const;
  // Returns the path from the root to this node, such as "objects.1.radius".
  std::string path() const;
};

// Owns a scene's texts, and all the nodes and other plain data that point into them.
class Document {
 public:
  const Source& add_source(Source source);

  template <class T>
  std::span<T> allocate(size_t count) {
    static_assert(std::is_trivially_destructible_v<T>);
    T* first = std::pmr::polymorphic_allocator<T>(&memory_).allocate(count);
    std::uninitialized_value_construct_n(first, count);
    return {first, count};
  }
  template <class T>
  T* keep(const T& value) {
    return &(allocate<T>(1)[0] = value);
  }
  template <class T>
  std::span<const T> keep_all(std::span<const T> values) {
    const std::span<T> kept = allocate<T>(values.size());
    std::ranges::copy(values, kept.begin());
    return kept;
  }
  std::string_view keep_text(std::string_view text) { return {keep_all<char>(text).data(), text.size()}; }

  // Allocates a parsed node that lies `depth` levels below its root. Throws Mistake if that exceeds a limit.
  Node& add_node(const Place& place, int depth);
  // Returns a copy of a list or map, with its items replaced.
  Node* with_items(const Node& node, const std::vector<const Node*>& items);

  // Adds `count` to the document's total of values. Throws Mistake if the total exceeds limits::kValues.
  void count_values(int64_t count, const Place& place);
  int64_t values() const { return values_; }

 private:
  std::pmr::monotonic_buffer_resource memory_;
  std::deque<Source> sources_;
  size_t text_bytes_ = 0;
  int64_t values_ = 0;
};

}  // namespace isomarch::yaml
