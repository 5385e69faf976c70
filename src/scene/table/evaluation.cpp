#include "scene/table/evaluation.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "scene/yaml/spelling.h"

namespace isomarch::table {
namespace {

// Undoes rounding, so that 0.1 * 30 is a whole number.
double snapped_to_whole(double number) {
  constexpr double kRoundingError = 1e-12;
  const double whole = std::round(number);
  return std::abs(number - whole) <= kRoundingError * std::max(1.0, std::abs(whole)) ? whole : number;
}

int size_of(const Type& type) { return type.kind == Type::Kind::number ? 1 : static_cast<int>(type.most); }

// Returns what `with` gives the parameter, or null.
const Datum* argument_for(const Variable& param, const Bindings& bindings) {
  for (size_t i = 0; i < bindings.arguments.size(); i += 2) {
    if (std::get<std::string_view>(bindings.arguments[i]->content) == param.name) return bindings.arguments[i + 1];
  }
  return nullptr;
}

// Evaluates data that are all seen through the same bindings.
class Evaluator {
 public:
  Evaluator(Bindings* bindings, Moment& moment) : bindings_(bindings), moment_(moment) {}

  Quantity of(const Datum& datum) const {
    const int size = size_of(*datum.type);
    if (const auto* constant = std::get_if<glm::dvec4>(&datum.content)) return {*constant, size};
    if (const auto* keyed = std::get_if<Keyframes>(&datum.content))
      return {keyed->at(moment_.now(), datum.type->range), size};
    if (const auto* formula = std::get_if<Formula>(&datum.content)) return of_formula(*formula, datum);
    if (const auto* keyed = std::get_if<OpenKeyframes>(&datum.content)) return of_keyframes(*keyed, *datum.type);
    const Items parts = std::get<Items>(datum.content);
    Quantity vector{.size = static_cast<int>(std::min<size_t>(parts.size(), 4))};
    for (int i = 0; i < vector.size; i++) vector.parts[i] = of(*parts[i]).parts.x;
    return vector;
  }

  Quantity of(const Variable& variable) const {
    switch (variable.kind) {
      case Variable::Kind::pi: return Quantity::number(std::numbers::pi);
      case Variable::Kind::time: return Quantity::number(moment_.now());
      case Variable::Kind::frame:
        return Quantity::number(snapped_to_whole(moment_.now() * moment_.lasting.frames_per_second));
      case Variable::Kind::scene_param: return bound_in(moment_.scene_params, variable);
      case Variable::Kind::shape_param:
      case Variable::Kind::index: break;
    }
    Bindings* holder = find_bindings(variable, bindings_);
    if (holder == nullptr) throw std::logic_error("a builder read a value outside its loop or its shape");
    moment_.variables_read.insert(&variable);
    return variable.kind == Variable::Kind::index ? Quantity::number(*holder->index) : bound_in(*holder, variable);
  }

 private:
  [[noreturn]] void fail(const yaml::Node& node, size_t offset, const std::string& cause) const {
    throw mistake_within(node, offset, cause + circumstances(bindings_, moment_));
  }

  // A parameter is evaluated when it is first read, and once: a chain of them could otherwise take exponential time.
  Quantity bound_in(Bindings& holder, const Variable& param) const {
    auto known = holder.known.find(&param);
    if (known == holder.known.end()) {
      const Datum* argument = argument_for(param, holder);
      const Datum& datum = argument != nullptr ? *argument : *param.value;
      if (++moment_.params_under_way > limits::kNesting) throw yaml::too_deep(datum.origin->place);
      const Evaluator there(argument != nullptr ? holder.outer.get() : &holder, moment_);
      Bindings::Known found;
      found.changes_with_time = moment_.is_consulted_by([&] { found.quantity = there.of(datum); });
      moment_.params_under_way--;
      known = holder.known.emplace(&param, found).first;
    }
    moment_.was_consulted |= known->second.changes_with_time;
    return known->second.quantity;
  }

  Quantity of_formula(const Formula& formula, const Datum& datum) const {
    Quantity result;
    try {
      const bool changes_with_time = moment_.is_consulted_by(
          [&] { result = expression::run(formula.steps, [&](size_t name) { return of(*formula.variables[name]); }); });
      if (changes_with_time && datum.type->is_constant) fail(*datum.origin, 0, "this cannot change with time");
    } catch (const expression::Error& error) {
      fail(*datum.origin, error.offset, error.what());
    }
    return conformed(result, datum);
  }

  Quantity conformed(Quantity result, const Datum& datum) const {
    const Type& type = alternative_of_size(*datum.type, result.size);
    const auto refuse = [&](std::string_view fault, std::string_view expected) {
      fail(*datum.origin, 0,
           fmt::format("{} gives {}{}: {}", yaml::excerpt(datum.origin->text), to_text(result), fault, expected));
    };
    if (result.size != 1 && result.size != size_of(type)) refuse("", "expected " + describe(*datum.type));
    for (int i = 0; i < 4 && type.range.whole; i++) result.parts[i] = snapped_to_whole(result.parts[i]);
    for (int i = 0; i < result.size; i++) {
      if (type.range.holds(result.parts[i])) continue;
      refuse(", which is out of range", std::abs(result.parts[i]) > limits::kMagnitude
                                            ? fmt::format("the limit of any number is {:g}", limits::kMagnitude)
                                            : "expected " + describe(type.parts.empty() ? type : type.parts[0]));
    }
    return {result.parts, size_of(type)};
  }

  Quantity of_keyframes(const OpenKeyframes& open, const Type& type) const {
    std::vector<Keyframe> keys;
    int size = 1;
    for (const Datum* pair : open.pairs) {
      const Items items = std::get<Items>(pair->content);
      const Quantity value = of(*items[1]);
      if (size > 1 && value.size > 1 && value.size != size) {
        fail(*items[1]->origin, 0, fmt::format("has {} parts, and an earlier key has {}", value.size, size));
      }
      size = std::max(size, value.size);
      keys.push_back({of(*items[0]).parts.x, value.parts});
    }
    const Range& range = alternative_of_size(type, size).range;
    check_keys(keys, open.pairs, range,
               [&](const yaml::Node& node, const std::string& cause) { fail(node, 0, cause); });
    return {Keyframes{keys, open.ease}.at(moment_.now(), range), size};
  }

  Bindings* bindings_;
  Moment& moment_;
};

}  // namespace

Quantity evaluate(const Datum& datum, Bindings* bindings, Moment& moment) {
  return Evaluator(bindings, moment).of(datum);
}

Quantity evaluate(const Variable& variable, Bindings* bindings, Moment& moment) {
  return Evaluator(bindings, moment).of(variable);
}

const Type& alternative_of_size(const Type& type, int size) {
  if (type.kind != Type::Kind::either) return type;
  const auto found = std::ranges::find(type.parts, size, size_of);
  return found != type.parts.end() ? *found : type.parts.front();
}

void check_keys(std::span<const Keyframe> keys, Items pairs, const Range& range,
                const std::function<void(const yaml::Node&, const std::string& cause)>& report) {
  for (size_t i = 1; i < keys.size(); i++) {
    const Items pair = std::get<Items>(pairs[i]->content);
    if (keys[i].seconds <= keys[i - 1].seconds) {
      report(*pair[0]->origin, fmt::format("must be later than the key before it, at {}", keys[i - 1].seconds));
    }
    if (range.nonzero && glm::any(glm::lessThan(keys[i - 1].value * keys[i].value, glm::dvec4(0)))) {
      report(*pair[1]->origin, "on the way from the key before it, the value would pass through 0");
    }
  }
}

std::string circumstances(const Bindings* bindings, const Moment& moment) {
  std::string values;  // the outermost first
  const auto add = [&](std::string_view name, const Quantity& value) {
    values.insert(0, fmt::format("{} = {}{}", name, to_text(value), values.empty() ? "" : ", "));
  };
  for (; bindings != nullptr; bindings = bindings->outer.get()) {
    if (bindings->index) add(bindings->scoping->index->name, Quantity::number(*bindings->index));
    for (const auto& [param, known] : bindings->known) {
      if (argument_for(*param, *bindings) != nullptr) add(param->name, known.quantity);
    }
  }
  return (values.empty() ? "" : " (where " + values + ")") +
         (moment.seconds != 0 ? fmt::format(" (at time {:g})", moment.seconds) : "");
}

yaml::Mistake mistake_within(const yaml::Node& scalar, size_t offset, std::string_view cause) {
  const std::string_view source = scalar.place.source->text;
  const std::string_view before = scalar.text.substr(0, offset);
  size_t start = std::min<size_t>(scalar.place.offset, source.size());
  if (source.substr(start).starts_with('"') || source.substr(start).starts_with('\'')) start++;
  yaml::Node there = scalar;
  if (offset > 0 && source.substr(start).starts_with(before))
    there.place = scalar.place.moved_to(start + before.size());
  return {there, cause};
}

}  // namespace isomarch::table
