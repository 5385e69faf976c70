#include "glsl/shader.h"

#include <algorithm>
#include <set>

#include "glsl/lower/entry.h"
#include "glsl/lower/lowering.h"
#include "glsl/lower/syntax_tree.h"
#include "glsl/lower/uniforms.h"
#include "glsl/source/dialect.h"

namespace isomarch::glsl {
namespace {

// Prepends the host's declarations, such as iTime, to the shader's own. Names that the shader declares are left out.
std::vector<Declaration> with_host_declarations(const Source& source, std::vector<Declaration> own) {
  std::set<std::string> declared;
  for (const Declaration& declaration : own) declared.insert(declaration.names.begin(), declaration.names.end());
  std::vector<Token> tokens = tokenize(host_declarations(!source.missing_includes().empty()));
  for (Token& token : tokens) token.line = 0;
  std::vector<Declaration> all = split_declarations(std::move(tokens));
  std::erase_if(all, [&](const Declaration& declaration) { return declared.contains(declaration.names.front()); });
  std::ranges::move(own, std::back_inserter(all));
  return all;
}

}  // namespace

Shader::Shader(const SourceText& text, const Entry& entry, std::vector<std::filesystem::path>& files) {
  Source source(text, files);
  const std::vector<Declaration> all =
      with_host_declarations(source, split_declarations(in_desktop_dialect(tokenize(preprocess(source)))));
  for (const Declaration& declaration : all) {
    if (!declaration.starts_with("uniform") || declaration.names.empty()) continue;
    auto& names = declaration.tokens[1].text.starts_with("sampler") ? sampler_names_ : uniform_names_;
    std::ranges::transform(declaration.names, std::back_inserter(names), with_written_names);
  }

  std::vector<size_t> roots{find_function(source, all, entry.role, entry.function)};
  function_ = with_written_names(all[roots.front()].names.front());
  if (entry.init && !entry.init->empty()) {
    roots.push_back(find_init(source, all, *entry.init));
  } else if ((entry.init || source.provides_init()) && has_plain_init(all)) {
    roots.push_back(find_init(source, all, "init"));
  }
  tree_ = parse(std::move(source), all, roots);
}

int Shader::point_size() const { return tree_->entry->parameters.front()->getVectorSize(); }
int Shader::result_size() const { return static_cast<int>(size_of(tree_->entry->node->getType())); }

bool Shader::reads_host_inputs() const {
  return std::ranges::any_of(tree_->uniforms, [](const auto* uniform) { return is_host_input(*uniform); });
}

Program Shader::compile(const Inputs& inputs, int first, int count) const {
  return {Lowering(*tree_, inputs).run(first, count), tree_->place(*tree_->entry->node)};
}

}  // namespace isomarch::glsl
