// Parses YAML text into a tree of nodes, using libfyaml's event stream. Aliases and `<<` merges are resolved here,
// subject to the limits on a scene's size.
#pragma once

#include "scene/yaml/document.h"

namespace isomarch::yaml {

// An empty text gives a null node. Throws Mistake.
Node& parse(Source source, Document& document);

}  // namespace isomarch::yaml
