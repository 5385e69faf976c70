// The options that every command which runs the renderer shares.
#pragma once

#include <initializer_list>
#include <string>
#include <vector>

#include "cli/terminal/command.h"
#include "render/renderer.h"

namespace isomarch {

// --size, --samples and --set, and what they give to Scene::load.
std::vector<Option> override_options();
std::vector<std::string> read_overrides(const Arguments& arguments);

Option time_option();
std::optional<double> read_time(const Arguments& arguments);

// --threads, --isa and --no-prune, none of which changes more than a picture's rounding.
std::vector<Option> engine_options();
RenderOptions read_render_options(const Arguments& arguments);
int read_threads(const Arguments& arguments);

std::vector<Option> joined(std::initializer_list<std::vector<Option>> groups);

}  // namespace isomarch
