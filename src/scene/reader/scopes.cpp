// The reader's handling of the keys that declare and set variables: `params`, `with`, and a loop's `index`.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "scene/expression/parser.h"
#include "scene/reader/reader.h"
#include "scene/table/evaluation.h"
#include "scene/yaml/spelling.h"

namespace isomarch::table {
namespace {

constexpr std::array<Variable, 3> kBuiltIns{
    {{Variable::Kind::pi, "pi"}, {Variable::Kind::time, "time"}, {Variable::Kind::frame, "frame"}}};

// A parameter hands its keyframes' times on to each of its users, so it keeps only a few.
std::vector<double> thinned(const std::vector<double>& times) {
  constexpr size_t kMost = 7;
  std::vector<double> kept;
  for (size_t i = 0; i < times.size(); i += times.size() / (kMost + 1) + 1) kept.push_back(times[i]);
  return kept;
}

}  // namespace

void Reader::open_built_in_scope() {
  scope_ = scene_scope_ = &scopes_.emplace_back();
  for (const Variable& variable : kBuiltIns)
    scope_->names[variable.name] = {.variable = &variable, .state = State::sound};
}

void Reader::open_scope(bool differs_by_copy) {
  scope_ = &scopes_.emplace_back(Scope{scope_, differs_by_copy ? scope_->level + 1 : 0});
}

bool Reader::check_variable_name(const yaml::Node& name) {
  const bool built_in = std::ranges::count(kBuiltIns, name.text, &Variable::name) > 0;
  if (expression::is_name(name.text) && !built_in) return true;
  mistakes_.add(
      name, fmt::format(fmt::runtime(built_in ? "'{}' is built in; choose another name"
                                              : "'{}' cannot be a name: use letters, digits and _, and no digit first"),
                        yaml::excerpt(name.text)));
  return false;
}

void Reader::declare_params(const yaml::Node& map, const Type& type, Scoping& scoping) {
  const bool of_scene = type.role == Role::scene_params;
  const bool is_torn = report_torn_expression(map);
  const std::vector<size_t> keys = distinct_keys(map);
  const std::span<Variable> params = document_.allocate<Variable>(keys.size());
  scoping.params = params;
  open_scope(!of_scene);
  if (of_scene) scene_scope_ = scope_;
  for (size_t i = 0; i < keys.size(); i++) {
    const yaml::Node& name = *map.items[keys[i]];
    params[i] = {of_scene ? Variable::Kind::scene_param : Variable::Kind::shape_param, name.text, nullptr, &scoping};
    const State state = !is_torn && check_variable_name(name) ? State::unread : State::broken;
    scope_->names[name.text] = {&params[i], &params[i].value, map.items[keys[i] + 1], type.parts.data(), state};
  }
  for (const Variable& param : params) read_param(scope_->names[param.name]);
}

// The parameters of the scopes around this one have all been read, so an unread one is always of this scope.
void Reader::read_param(Declared& param) {
  if (param.state != State::unread) return;
  if (++depth_ > limits::kNesting) throw yaml::too_deep(param.node->place);
  param.state = State::reading;
  params_under_way_.push_back(param.variable->name);
  std::vector<double> outer_times = std::exchange(key_times_, {});
  *param.value = read(*param.node, *param.type);
  param.key_times = thinned(std::exchange(key_times_, std::move(outer_times)));
  params_under_way_.pop_back();
  param.state = *param.value != nullptr ? State::sound : State::broken;
  depth_--;
}

std::pair<const Reader::Scope*, Reader::Declared*> Reader::find_declared(std::string_view name) const {
  for (Scope* scope = scope_; scope != nullptr; scope = scope->outer) {
    if (const auto found = scope->names.find(name); found != scope->names.end()) return {scope, &found->second};
  }
  return {};
}

std::string Reader::unknown_name(std::string_view name) const {
  const std::string cause = fmt::format("unknown name '{}'", yaml::excerpt(name));
  if (expression::find_function(name) != nullptr)
    return fmt::format("{}; to call the function, write {}(...)", cause, name);
  for (const Scope* scope = scope_of_user_; scope != nullptr; scope = scope->outer) {
    if (scope->names.contains(name)) {
      return cause + "; what is defined by name sees only the scene's `params` and its own, which `with` can set";
    }
  }
  std::vector<std::string_view> names;
  for (const Scope* scope = scope_; scope != nullptr; scope = scope->outer) {
    for (const auto& entry : scope->names) names.push_back(entry.first);
  }
  return cause + yaml::suggestion(name, names);
}

const Variable* Reader::read_variable(const expression::Name& name, const yaml::Node& user) {
  const auto [scope, declared] = find_declared(name.text);
  if (declared != nullptr) read_param(*declared);
  if (declared == nullptr && names_are_known_) {
    mistakes_.add(mistake_within(user, name.offset, unknown_name(name.text)));
  } else if (declared == nullptr || declared->state == State::broken) {
    mistakes_.count_again();
  } else if (declared->state == State::reading) {
    std::string chain;
    for (auto link = std::ranges::find(params_under_way_, name.text); link != params_under_way_.end(); ++link) {
      chain += fmt::format("{} -> ", *link);
    }
    mistakes_.add(mistake_within(user, name.offset,
                                 fmt::format("'{0}' uses itself, which is a cycle: {1}{0}", name.text, chain)));
  } else {
    if (scope->level > 0) extent_.outermost_level = std::min(extent_.outermost_level, scope->level);
    key_times_.insert(key_times_.end(), declared->key_times.begin(), declared->key_times.end());
    return declared->variable;
  }
  return nullptr;
}

const Datum* Reader::read_loop_body(const yaml::Node& node, const Type& type, const Record& loop, Scoping& scoping) {
  const Datum* index = loop.with_role(Role::index);
  const Datum* count = loop.with_role(Role::count);
  if (index == nullptr || !check_variable_name(*index->origin)) return nullptr;
  scoping.index = document_.keep(Variable{Variable::Kind::index, index->origin->text, nullptr, &scoping});
  open_scope(true);
  scope_->names[scoping.index->name] = {.variable = scoping.index, .state = State::sound};
  const Extent outer = std::exchange(extent_, {});
  const Datum* body = read(node, type);
  Extent copies = std::exchange(extent_, outer);
  scope_ = scope_->outer;
  if (count == nullptr) return nullptr;

  if (const auto* constant = std::get_if<glm::dvec4>(&count->content)) {
    copies.size = copies.size.times(constant->x);
  } else {
    scoping.uncounted_copy = copies.size;
    copies.has_open_loop = true;
  }
  add_extent(*count->origin, copies);
  return body;
}

void Reader::check_arguments(const yaml::Node& map, const Datum& shape) {
  std::vector<std::string_view> names;
  if (const Scoping* scoping = std::get<Record>(shape.content).scoping) {
    for (const Variable& param : scoping->params) names.push_back(param.name);
  }
  for (size_t i = 0; i < map.items.size(); i += 2) {
    const yaml::Node& name = *map.items[i];
    if (std::ranges::count(names, name.text) > 0) continue;
    mistakes_.add(name,
                  fmt::format("the shape has no parameter '{}'{}", yaml::excerpt(name.text),
                              names.empty() ? "; it has no `params` of its own" : yaml::suggestion(name.text, names)));
  }
}

}  // namespace isomarch::table
