// Applies the command-line option --set PATH=VALUE to a YAML tree.
#pragma once

#include <filesystem>
#include <string_view>

#include "scene/yaml/document.h"

namespace isomarch::yaml {

// Returns the root of the changed tree. Only the nodes on the path are copied, so other aliases of an anchor keep their
// values. Maps that are missing along the path are created. A list's item is picked by its index or its `name`, and the
// index after the last one appends. Throws Mistake.
const Node& apply_override(const Node& root, std::string_view option, Document& document);

}  // namespace isomarch::yaml
