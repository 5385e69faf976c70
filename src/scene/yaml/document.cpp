#include "scene/yaml/document.h"

#include <fmt/core.h>

#include "io/limits.h"
#include "scene/yaml/mistake.h"
#include "scene/yaml/spelling.h"

namespace isomarch::yaml {

Place Place::moved_to(size_t later_offset) const {
  Place place = *this;
  for (; place.offset < later_offset; place.offset++) {
    const char byte = source->text[place.offset];
    if (starts_character(byte)) place.column = byte == '\n' ? 1 : place.column + 1;
    if (byte == '\n') place.line++;
  }
  return place;
}

const Node* Node::find(std::string_view key) const {
  for (size_t i = 0; is_map() && i < items.size(); i += 2) {
    if (same_word(items[i]->text, key)) return items[i + 1];
  }
  return nullptr;
}

std::string Node::path() const {
  constexpr size_t kLongest = 400;
  std::string path;
  for (const Node* node = this; node->parent != nullptr; node = node->parent) {
    if (path.size() > kLongest) return "..." + path;
    if (node->index == kMerged) continue;
    const Node& around = *node->parent;
    if (!path.empty()) path.insert(0, ".");
    path.insert(0, around.is_map() ? excerpt(around.items[node->index & ~1U]->text) : std::to_string(node->index));
  }
  return path;
}

const Source& Document::add_source(Source source) {
  source.order = static_cast<int>(sources_.size());
  const Source& kept = sources_.emplace_back(std::move(source));
  if (kept.kind == Source::Kind::file) text_bytes_ += kept.text.size();
  if (text_bytes_ > limits::kTextFileBytes) {
    throw Mistake(Place{&kept},
                  fmt::format("the scene's files are past the limit of {} MiB in all", limits::kTextFileBytes >> 20U));
  }
  return kept;
}

Node& Document::add_node(const Place& place, int depth) {
  if (depth > limits::kNesting) throw too_deep(place);
  count_values(1, place);
  return *keep(Node{.place = place});
}

Node* Document::with_items(const Node& node, const std::vector<const Node*>& items) {
  Node* copy = keep(node);
  copy->items = keep_all<const Node*>(items);
  copy->anchored = false;
  return copy;
}

void Document::count_values(int64_t count, const Place& place) {
  values_ += count;
  if (values_ > limits::kValues) {
    throw Mistake(place, fmt::format("past the limit of {} values, with aliases expanded", limits::kValues));
  }
}

}  // namespace isomarch::yaml
