// A JSON object for printing: keys stay in order, one to a line, and a number that is not finite becomes null.
#pragma once

#include <concepts>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "math/vector.h"

namespace isomarch {

class JsonValue;
using JsonObject = std::vector<std::pair<std::string, JsonValue>>;

class JsonValue {
 public:
  JsonValue() = default;  // null
  JsonValue(bool value) : text_(value ? "true" : "false") {}
  JsonValue(std::integral auto value) : text_(std::to_string(value)) {}
  JsonValue(float value);
  JsonValue(double value);
  JsonValue(const vec3& value);
  JsonValue(const dvec3& value);
  JsonValue(std::string_view value);
  JsonValue(const std::string& value) : JsonValue(std::string_view(value)) {}
  JsonValue(const char* value) : JsonValue(std::string_view(value)) {}
  JsonValue(const JsonObject& value);

  const std::string& text() const { return text_; }

 private:
  std::string text_ = "null";
};

// Ends with a line break.
std::string json_text(const JsonObject& object);

// Returns the numbers in the object at a JSON pointer such as "/seconds". The result is empty if there is no such
// object, or the text is not JSON.
std::map<std::string, double> json_numbers(const std::string& text, const std::string& pointer);

}  // namespace isomarch
