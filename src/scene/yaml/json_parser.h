// Parses JSON into the same tree as the YAML parser. Large generated scenes are usually JSON, and libfyaml would hold
// all their tokens in memory: until the last bracket, it cannot rule out that the whole text is one mapping key.
#pragma once

#include "scene/yaml/document.h"

namespace isomarch::yaml {

// Returns null if the text is not a JSON object, or uses YAML's merge key. Throws Mistake if it exceeds a limit.
Node* parse_json(const Source& source, Document& document);

}  // namespace isomarch::yaml
