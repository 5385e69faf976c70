// Generates descriptions of the scene format from the tables: a JSON Schema for editors, and Markdown for people.
#pragma once

#include <string>
#include <string_view>

namespace isomarch {

// JSON Schema, draft 7. It knows keys and choices only in lower case, and cannot check names or files.
std::string scene_json_schema();

// Returns Markdown for a topic: "all", a family such as "shape" or "camera", or a type such as "sphere". An unknown
// topic throws InputError, which suggests the closest one.
std::string scene_reference(std::string_view topic);

}  // namespace isomarch
