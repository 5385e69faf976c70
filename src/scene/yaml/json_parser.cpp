#include "scene/yaml/json_parser.h"

#include <nlohmann/json.hpp>

namespace isomarch::yaml {
namespace {

// Builds nodes from a text that the JSON library has already validated. The library's own tree cannot be used, because
// it does not record where each value was written.
class JsonWalker {
 public:
  JsonWalker(const Source& source, Document& document) : text_(source.text), document_(document), place_{&source} {}

  Node& read(int depth) {
    skip_separators();
    Node& node = document_.add_node(place_, depth);
    const char first = text_[place_.offset];
    if (first == '{' || first == '[') {
      node.kind = first == '{' ? Node::Kind::map : Node::Kind::list;
      read_items(node, depth);
    } else {
      node.text = first == '"' ? read_string() : take(text_.find_first_of(" \t\n,]}", place_.offset));
      node.kind = first == 'n' ? Node::Kind::null : Node::Kind::scalar;
    }
    return node;
  }

 private:
  void read_items(Node& node, int depth) {
    std::vector<const Node*> items;
    take(place_.offset + 1);
    for (skip_separators(); text_[place_.offset] != ']' && text_[place_.offset] != '}'; skip_separators()) {
      Node& item = read(depth + 1);
      item.parent = &node;
      item.index = node.own++;
      items.push_back(&item);
    }
    take(place_.offset + 1);
    node.items = document_.keep_all<const Node*>(items);
  }

  std::string_view read_string() {
    size_t end = place_.offset + 1;
    while (text_[end] != '"') end += text_[end] == '\\' ? 2 : 1;
    const std::string_view quoted = take(end + 1);
    if (quoted.find('\\') == std::string_view::npos) return quoted.substr(1, quoted.size() - 2);
    return document_.keep_text(nlohmann::json::parse(quoted).get<std::string>());
  }

  void skip_separators() { take(text_.find_first_not_of(" \t\n,:", place_.offset)); }

  std::string_view take(size_t end) {
    const std::string_view taken = text_.substr(place_.offset, end - place_.offset);
    place_ = place_.moved_to(end);
    return taken;
  }

  std::string_view text_;
  Document& document_;
  Place place_;
};

}  // namespace

Node* parse_json(const Source& source, Document& document) {
  const size_t start = source.text.find_first_not_of(" \t\n");
  const bool is_json = start != std::string::npos && source.text[start] == '{' &&
                       source.text.find("\"<<\"") == std::string::npos && nlohmann::json::accept(source.text);
  return is_json ? &JsonWalker(source, document).read(0) : nullptr;
}

}  // namespace isomarch::yaml
