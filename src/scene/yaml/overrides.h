// The option --set PATH=VALUE.
#pragma once

#include <filesystem>
#include <string_view>

#include "scene/yaml/document.h"

namespace isomarch::yaml {

// The new root. Only the nodes on the path are copied, so other users of an anchor keep their values.
// Missing maps are made. A list's item is picked by its number or its `name`; the number after the last appends.
// Throws Mistake.
const Node& apply_override(const Node& root, std::string_view option, Document& document);

}  // namespace isomarch::yaml
