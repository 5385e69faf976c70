// Decodes a YAML scalar into its text, working around the bugs that libfyaml 0.7 has with quoted scalars.
#pragma once

#include <string>
#include <string_view>

struct fy_token;

namespace isomarch::yaml {

// `source` is the whole text that the token's parser was given. A null token gives an empty string.
std::string scalar_text(fy_token* token, std::string_view source);

}  // namespace isomarch::yaml
