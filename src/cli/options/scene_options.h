// The options that every command which runs the renderer shares.
#pragma once

#include <initializer_list>
#include <string>
#include <vector>

#include "batch/output/variant.h"
#include "cli/terminal/command.h"
#include "render/renderer.h"

namespace isomarch {

// The options --size, --samples, --set and --param. read_overrides turns them into overrides for Scene::load.
std::vector<Option> override_options();
std::vector<std::string> read_overrides(const Arguments& arguments);

// Splits NAME=VALUE. Without the sign, the value is empty.
Setting split_setting(std::string_view option);
// Those of --param.
std::vector<Setting> read_settings(const Arguments& arguments);

Option time_option();
std::optional<double> read_time(const Arguments& arguments);

// The options --threads, --isa and --no-prune. None of them changes a picture by more than rounding.
std::vector<Option> engine_options();
RenderOptions read_render_options(const Arguments& arguments);
int read_threads(const Arguments& arguments);

std::vector<Option> joined(std::initializer_list<std::vector<Option>> groups);

}  // namespace isomarch
