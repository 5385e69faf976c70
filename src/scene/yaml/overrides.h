// Applies the command-line options --set PATH=VALUE and --param NAME=VALUE to a YAML tree.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "scene/yaml/document.h"

namespace isomarch::yaml {

// Returns the root of the changed tree. Only the nodes on the path are copied, so other aliases of an anchor keep their
// values. Maps that are missing along the path are created. A list's item is picked by its index or its `name`, and the
// index after the last one appends. Throws Mistake.
const Node& apply_override(const Node& root, std::string_view option, Document& document);

// Returns an option for apply_override that is params.NAME=VALUE, but refuses a name that the scene lacks. `flag`, such
// as "--param", is what messages call it.
std::string parameter_override(std::string_view flag, std::string_view name, std::string_view value);

}  // namespace isomarch::yaml
