// The scene format, written out from the tables: for editors and validators, and for people.
#pragma once

#include <string>
#include <string_view>

namespace isomarch {

// JSON Schema, draft 7. It knows keys and choices only in lower case, and cannot check names or files.
std::string scene_json_schema();

// Markdown for a topic: "all", a family such as "shape" or "camera", or the name of a type such as "sphere".
// Throws InputError, with the nearest topic, when there is no such one.
std::string scene_reference(std::string_view topic);

}  // namespace isomarch
