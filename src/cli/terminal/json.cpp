#include "cli/terminal/json.h"

#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

namespace isomarch {
namespace {

// Formats a number with the fewest digits that parse back to the same float or double.
std::string number_text(std::floating_point auto value) {
  return std::isfinite(value) ? fmt::format("{}", value == 0 ? 0 : value) : "null";
}

std::string vector_text(const auto& value) {
  return fmt::format("[{}, {}, {}]", number_text(value.x), number_text(value.y), number_text(value.z));
}

std::string members_text(const JsonObject& object, std::string_view separator) {
  std::string text;
  for (const auto& [key, value] : object) {
    text += fmt::format("{}{}: {}", text.empty() ? "" : separator, JsonValue(key).text(), value.text());
  }
  return text;
}

}  // namespace

JsonValue::JsonValue(float value) : text_(number_text(value)) {}
JsonValue::JsonValue(double value) : text_(number_text(value)) {}
JsonValue::JsonValue(const vec3& value) : text_(vector_text(value)) {}
JsonValue::JsonValue(const dvec3& value) : text_(vector_text(value)) {}
JsonValue::JsonValue(const JsonObject& value) : text_("{" + members_text(value, ", ") + "}") {}

// Invalid UTF-8 is replaced instead of refused, because a file's name may hold any bytes.
JsonValue::JsonValue(std::string_view value)
    : text_(nlohmann::json(value).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace)) {}

std::string json_text(const JsonObject& object) { return "{\n  " + members_text(object, ",\n  ") + "\n}\n"; }

std::map<std::string, double> json_numbers(const std::string& text, const std::string& pointer) {
  const nlohmann::json whole = nlohmann::json::parse(text, nullptr, false);
  const nlohmann::json::json_pointer place(pointer);
  std::map<std::string, double> numbers;
  if (!whole.contains(place)) return numbers;
  for (const auto& member : whole[place].items()) {
    if (member.value().is_number()) numbers[member.key()] = member.value();
  }
  return numbers;
}

}  // namespace isomarch
