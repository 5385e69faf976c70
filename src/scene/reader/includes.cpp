#include "scene/reader/includes.h"

#include <fmt/core.h>

#include "io/text_file.h"
#include "scene/yaml/parser.h"
#include "scene/yaml/spelling.h"

namespace isomarch::table {
namespace {

namespace fs = std::filesystem;

fs::path identity(const fs::path& file) {
  std::error_code error;
  fs::path canonical = fs::canonical(file, error);
  return error ? file : canonical;
}

class Includer {
 public:
  Includer(const Parameters& top_level, Reader& reader, yaml::Document& document, yaml::Mistakes& mistakes)
      : top_level_(top_level), reader_(reader), document_(document), mistakes_(mistakes) {}

  void visit(const yaml::Node& root, const fs::path& file) {
    open_.insert(file);
    seen_.insert(file);
    for (const Parameter& parameter : top_level_) {
      const yaml::Node* section = root.find(parameter.name);
      const bool is_shared = parameter.type.kind == Type::Kind::definitions || parameter.type.declares_params();
      if (section != nullptr && is_shared) gather(*section, parameter, file);
    }
    if (const yaml::Node* names = root.find("include")) {
      for (const yaml::Node* name : names->is_list() ? names->items : std::span(&names, 1)) include(*name);
    }
    open_.erase(file);
  }

  const yaml::Node& merged(const yaml::Node& root) {
    std::vector<const yaml::Node*> items(root.items.begin(), root.items.end());
    for (const auto& [title, section] : sections_) {
      const yaml::Node* own = root.find(title);
      if (own != nullptr && (own->is_list() || own->is_scalar())) continue;
      yaml::Node* all = document_.with_items(*section.first, section.items);
      all->own = 0;
      if (own != nullptr) {
        *std::ranges::find(items, own) = all;
      } else {
        const yaml::Node key{.place = all->place, .text = title, .kind = yaml::Node::Kind::scalar};
        items.insert(items.end(), {document_.keep(key), all});
      }
    }
    return *document_.with_items(root, items);
  }

 private:
  struct Definer {
    const yaml::Node* name;
    fs::path file;
  };
  struct Section {
    const yaml::Node* first = nullptr;
    std::vector<const yaml::Node*> items;
    std::map<std::string_view, Definer> definers;
  };

  void gather(const yaml::Node& map, const Parameter& parameter, const fs::path& file) {
    reader_.read(map, parameter.type);
    if (!map.is_map()) return;
    Section& section = sections_[parameter.name];
    if (section.first == nullptr) section.first = &map;
    for (const size_t key : reader_.distinct_keys(map)) {
      const yaml::Node& name = *map.items[key];
      const auto [earlier, is_new] = section.definers.emplace(name.text, Definer{&name, file});
      if (is_new) {
        section.items.insert(section.items.end(), {&name, map.items[key + 1]});
      } else if (!open_.contains(earlier->second.file)) {
        const yaml::Place& place = earlier->second.name->place;
        mistakes_.add(name, fmt::format("also defined at {}:{}; rename one of them", place.source->name, place.line));
      }
    }
  }

  void include(const yaml::Node& name) {
    static const Type kFile = file();
    const Datum* path = reader_.read(name, kFile);
    if (path == nullptr) return;
    const fs::path written(std::get<std::string_view>(path->content));
    const fs::path file = identity(written);
    if (open_.contains(file)) {
      mistakes_.add(name, fmt::format("'{}' includes itself, which is a cycle", yaml::excerpt(name.text)));
    }
    if (seen_.contains(file)) return;
    if (seen_.size() > limits::kIncludedFiles) {
      throw yaml::Mistake(name, fmt::format("past the limit of {} included files", limits::kIncludedFiles));
    }
    if (const yaml::Node* root = parse_file(written, name)) {
      reader_.match_keys(*root, top_level_, false);
      visit(*root, file);
    }
    seen_.insert(file);
  }

  const yaml::Node* parse_file(const fs::path& file, const yaml::Node& name) {
    try {
      const yaml::Node& root = yaml::parse({.name = file, .file = file, .text = read_text_file(file)}, document_);
      if (root.is_map() || root.kind == yaml::Node::Kind::null) return &root;
      mistakes_.add(root, "expected a map with `params`, `textures`, `materials` or `shapes`");
    } catch (const yaml::Mistake&) {
      throw;
    } catch (const InputError& error) {
      mistakes_.add(name, error.what());
    }
    return nullptr;
  }

  const Parameters& top_level_;
  Reader& reader_;
  yaml::Document& document_;
  yaml::Mistakes& mistakes_;
  std::set<fs::path> seen_, open_;
  std::map<std::string_view, Section> sections_;
};

}  // namespace

const yaml::Node& with_includes(const yaml::Node& root, const Parameters& top_level, Reader& reader,
                                yaml::Document& document, yaml::Mistakes& mistakes) {
  if (root.find("include") == nullptr) return root;
  Includer includer(top_level, reader, document, mistakes);
  includer.visit(root, identity(root.place.source->file));
  return includer.merged(root);
}

}  // namespace isomarch::table
