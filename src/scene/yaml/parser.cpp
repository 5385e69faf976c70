#include "scene/yaml/parser.h"

#include <fmt/core.h>
#include <libfyaml.h>

#include <new>
#include <unordered_map>

#include "io/limits.h"
#include "scene/yaml/json_parser.h"
#include "scene/yaml/mistake.h"
#include "scene/yaml/scalar_text.h"
#include "scene/yaml/slips.h"
#include "scene/yaml/spelling.h"

namespace isomarch::yaml {
namespace {

std::string_view text_of(fy_token* token) {
  size_t length = 0;
  const char* text = token != nullptr ? fy_token_get_text(token, &length) : nullptr;
  return text != nullptr ? std::string_view(text, length) : std::string_view();
}

// libfyaml may buffer everything between a pair of brackets, at about 250 bytes a token, before it emits the first
// event. So this checks the size and depth of bracketed text before parsing, by counting its punctuation.
void check_brackets(const Source& source) {
  const std::string_view text = source.text;
  int depth = 0;
  int punctuation = 0;
  for (size_t i = 0; i < text.size(); i++) {
    const char letter = text[i];
    if (letter == '#' && (i == 0 || text[i - 1] == ' ' || text[i - 1] == '\n')) {
      i = std::min(text.find('\n', i), text.size());
    } else if (letter == '"') {
      i = std::min(text.find_first_of("\"\n", i + 1), text.size());
    } else if (letter == ']' || letter == '}') {
      depth = std::max(depth - 1, 0);
    } else if (letter == '[' || letter == '{' || letter == ',' || letter == ':') {
      punctuation = depth > 0 ? punctuation + 1 : 0;
      if (letter == '[' || letter == '{') depth++;
      if (depth > limits::kNesting + 1) throw too_deep(Place{&source}.moved_to(i));
      if (punctuation > limits::kBracketedValues) {
        throw Mistake(Place{&source}.moved_to(i),
                      fmt::format("past the limit of {} values in one pair of brackets; write long lists with dashes, "
                                  "or the whole file as JSON",
                                  limits::kBracketedValues));
      }
    }
  }
}

// libfyaml's parser, as a stream of events.
class Events {
 public:
  explicit Events(const Source& source) : source_(source) {
    fy_diag_cfg diagnostics_config;
    fy_diag_cfg_default(&diagnostics_config);
    diagnostics_config.fp = nullptr;
    diagnostics_config.output_fn = [](fy_diag*, void*, const char*, size_t) {};
    diagnostics_.reset(fy_diag_create(&diagnostics_config));
    if (!diagnostics_) throw std::bad_alloc();
    fy_diag_set_collect_errors(diagnostics_.get(), true);
    // Sloppy indentation lets a closing bracket stand under its key, as JSON is written.
    const auto flags = static_cast<fy_parse_cfg_flags>(FYPCF_QUIET | FYPCF_JSON_NONE | FYPCF_SLOPPY_FLOW_INDENTATION);
    const fy_parse_cfg config{.flags = flags, .diag = diagnostics_.get()};
    parser_.reset(fy_parser_create(&config));
    if (!parser_ || fy_parser_set_string(parser_.get(), source.text.data(), source.text.size()) != 0) {
      throw std::bad_alloc();
    }
  }
  Events(const Events&) = delete;
  Events& operator=(const Events&) = delete;
  ~Events() { fy_parser_event_free(parser_.get(), event_); }

  // Returns the next event, which is valid until the next call, or null if the text is not valid YAML.
  fy_event* next() {
    fy_parser_event_free(parser_.get(), event_);
    event_ = fy_parser_parse(parser_.get());
    return event_;
  }

  Place place_of(const fy_mark& mark) const {
    return {&source_, static_cast<uint32_t>(std::min(mark.input_pos, source_.text.size())),
            static_cast<uint32_t>(mark.line + 1), static_cast<uint32_t>(mark.column + 1)};
  }

  // Explains why next() returned null. `reached` is the place of the last event.
  Mistake failure(const Place& reached) const {
    void* cursor = nullptr;
    const fy_diag_error* error = fy_diag_errors_iterate(diagnostics_.get(), &cursor);
    const fy_mark* mark = error != nullptr && error->fyt != nullptr ? fy_token_start_mark(error->fyt) : nullptr;
    const Place place = mark != nullptr ? place_of(*mark) : reached;
    const size_t line_end = source_.text.find('\n', place.offset);
    if (auto slip = unquoted_color(source_, 0, line_end)) return *slip;
    if (auto slip = unquoted_expression(place)) return *slip;
    if (auto slip = slash_comment(source_, line_end)) return *slip;
    if (auto slip = flow_document() ? std::nullopt : tab_indentation(place)) return *slip;
    // The parser may take a line that starts with a tab as a continuation of the value before it, so check the next
    // line too.
    if (!flow_document() && line_end != std::string::npos) {
      if (auto slip = tab_indentation(place.moved_to(line_end + 1))) return *slip;
    }
    const std::string cause = excerpt(error != nullptr ? error->msg : "it cannot be read on from here");
    if (cause.find("escape") != std::string::npos) return {place, kBackslashAdvice};
    return {place, "not valid YAML: " + cause};
  }

 private:
  bool flow_document() const { return source_.text.starts_with('{'); }

  const Source& source_;
  std::unique_ptr<fy_diag, decltype(&fy_diag_destroy)> diagnostics_{nullptr, fy_diag_destroy};
  std::unique_ptr<fy_parser, decltype(&fy_parser_destroy)> parser_{nullptr, fy_parser_destroy};
  fy_event* event_ = nullptr;
};

class TreeBuilder {
 public:
  TreeBuilder(const Source& source, Document& document) : document_(document), events_(source), reached_{&source} {}

  Node& build() {
    Node* root = nullptr;
    for (fy_event* event = next(); event->type != FYET_STREAM_END; event = next()) {
      if (event->type != FYET_DOCUMENT_START) continue;
      Node& node = read(*next(), 0);
      if (node.kind == Node::Kind::null) continue;
      if (root != nullptr) throw Mistake(node.place, "a second YAML document starts here; a file holds one scene");
      root = &node;
    }
    return root != nullptr ? *root : *document_.keep(Node{.place = {reached_.source}});
  }

 private:
  struct Anchor {
    const Node* node = nullptr;  // null until its end is reached
    int64_t values = 0;
  };

  fy_event* next() {
    fy_event* event = events_.next();
    if (event == nullptr) throw events_.failure(reached_);
    return event;
  }

  Node& read(fy_event& event, int depth) {
    const int64_t values_before = document_.values();
    Node& node = document_.add_node(start_of(event), depth);
    if (event.type == FYET_ALIAS) return resolve_alias(text_of(event.alias.anchor), node);

    const std::string_view tag = text_of(fy_event_get_tag_token(&event));
    if (tag.size() > 1 && tag.starts_with('!')) throw Mistake(node.place, "unknown YAML tag " + excerpt(tag));
    const std::string anchor(text_of(fy_event_get_anchor_token(&event)));
    if (!anchor.empty()) anchors_[anchor] = {};
    if (event.type == FYET_SCALAR) {
      read_scalar(event.scalar.value, node);
    } else {
      node.kind = event.type == FYET_MAPPING_START ? Node::Kind::map : Node::Kind::list;
      read_items(node, fy_event_get_node_style(&event) == FYNS_BLOCK, depth);
    }
    node.anchored = !anchor.empty();
    if (node.anchored) anchors_[anchor] = {&node, document_.values() - values_before};
    return node;
  }

  // Returns the place where an event's text starts. libfyaml reports quoted text and aliases as starting after their
  // first character, which is corrected here. It gives an empty value no place, so that gets the previous one.
  Place start_of(fy_event& event) {
    fy_token* token = fy_event_get_token(&event);
    const fy_mark* mark = token != nullptr ? fy_token_start_mark(token) : nullptr;
    if (mark == nullptr) return reached_;
    reached_ = events_.place_of(*mark);
    const char before = reached_.column > 1 && reached_.offset > 0 ? reached_.source->text[reached_.offset - 1] : ' ';
    if (before == '"' || before == '\'' || before == '*') {
      reached_.offset--;
      reached_.column--;
    }
    return reached_;
  }

  Node& resolve_alias(std::string_view name, Node& node) {
    const auto found = anchors_.find(std::string(name));
    if (found == anchors_.end()) {
      throw Mistake(node.place, fmt::format("the alias *{0} has no anchor &{0} before it", excerpt(name)));
    }
    if (found->second.node == nullptr) {
      throw Mistake(node.place, fmt::format("the alias *{} is inside its own anchor, which is a cycle", excerpt(name)));
    }
    const Place place = node.place;
    document_.count_values(found->second.values - 1, place);
    node = *found->second.node;
    node.place = place;
    return node;
  }

  void read_scalar(fy_token* token, Node& node) {
    node.text = document_.keep_text(scalar_text(token, node.place.source->text));
    const bool plain = token == nullptr || fy_token_scalar_style(token) == FYSS_PLAIN;
    const bool null = plain && (node.text.empty() || node.text == "~" || same_word(node.text, "null"));
    node.kind = null ? Node::Kind::null : Node::Kind::scalar;
  }

  void read_items(Node& node, bool block, int depth) {
    const size_t first = pending_.size();
    std::vector<const Node*> merges;
    for (fy_event* event = next(); event->type != FYET_SEQUENCE_END && event->type != FYET_MAPPING_END;
         event = next()) {
      Node& item = read(*event, depth + 1);
      item.parent = &node;
      item.index = pending_.size() - first;
      const bool key = node.is_map() && item.index % 2 == 0;
      if (key && (item.is_list() || item.is_map())) throw Mistake(item.place, "a key must be a word");
      if (auto slip = block && key ? tab_indentation(item.place) : std::nullopt) throw *slip;
      if (key && item.text == "<<") {
        Node& merged = read(*next(), depth + 1);
        merged.parent = &node;
        merged.index = Node::kMerged;
        merges.push_back(&merged);
      } else {
        pending_.push_back(&item);
      }
    }
    node.own = pending_.size() - first;
    for (const Node* merged : merges) {
      for (const Node* map : merged->is_list() ? merged->items : std::span(&merged, 1)) merge(*map);
    }
    node.items = document_.keep_all<const Node*>(std::span(pending_).subspan(first));
    pending_.resize(first);
  }

  void merge(const Node& map) {
    if (!map.is_map()) throw Mistake(map.place, "<< merges only maps");
    if (!map.anchored) document_.count_values(static_cast<int64_t>(map.items.size()), map.place);
    pending_.insert(pending_.end(), map.items.begin(), map.items.end());
  }

  Document& document_;
  Events events_;
  Place reached_;
  std::unordered_map<std::string, Anchor> anchors_;
  std::vector<const Node*> pending_;  // the items so far of every list and map that is open
};

}  // namespace

Node& parse(Source source, Document& document) {
  plain_no_break_spaces(source.text);
  blank_idle_tabs(source.text);
  const Source& kept = document.add_source(std::move(source));
  if (Node* json = parse_json(kept, document)) return *json;
  check_brackets(kept);
  return TreeBuilder(kept, document).build();
}

}  // namespace isomarch::yaml
