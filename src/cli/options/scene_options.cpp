#include "cli/options/scene_options.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "batch/system/threads.h"
#include "io/error.h"
#include "io/limits.h"
#include "scene/yaml/overrides.h"
#include "scene/yaml/spelling.h"

namespace isomarch {

std::vector<Option> override_options() {
  return {
      {"--size", "WxH", "The picture's size in pixels, instead of the scene's"},
      {"--samples", "N|auto", "Rays to a pixel, instead of the scene's; auto adds rays only where they are needed"},
      {"--set", "PATH=VALUE", "Override any key with a YAML value, as in camera.fov=30; may be repeated"},
      {"--param", "NAME=VALUE", "Give one of the scene's `params` another value; may be repeated"},
  };
}

Setting split_setting(std::string_view option) {
  const size_t equals = std::min(option.find('='), option.size());
  return {std::string(yaml::trimmed(option.substr(0, equals))),
          std::string(yaml::trimmed(option.substr(std::min(equals + 1, option.size()))))};
}

std::vector<Setting> read_settings(const Arguments& arguments) {
  std::vector<Setting> settings;
  for (const std::string& option : arguments.all("--param")) {
    const Setting setting = split_setting(option);
    if (setting.name.empty() || setting.value.empty()) {
      throw InputError(fmt::format("--param {}: expected NAME=VALUE, as in width=80", yaml::excerpt(option)));
    }
    std::erase_if(settings, [&](const Setting& earlier) { return earlier.name == setting.name; });
    settings.push_back(setting);
  }
  return settings;
}

std::vector<std::string> read_overrides(const Arguments& arguments) {
  std::vector<std::string> overrides = arguments.all("--set");
  for (const Setting& setting : read_settings(arguments)) {
    overrides.push_back(yaml::parameter_override("--param", setting.name, setting.value));
  }
  if (const std::vector<int> size = arguments.integers("--size", 2, "xX"); !size.empty()) {
    if (std::min(size[0], size[1]) < 1 || std::max(size[0], size[1]) > limits::kPictureSide ||
        int64_t{size[0]} * size[1] > limits::kPicturePixels) {
      arguments.refuse("--size", fmt::format("the limits are 1 to {} pixels a side, and {} in all",
                                             limits::kPictureSide, limits::kPicturePixels));
    }
    overrides.push_back(fmt::format("image.width={}", size[0]));
    overrides.push_back(fmt::format("image.height={}", size[1]));
  }
  if (arguments.says("--samples", "auto")) {
    overrides.emplace_back("image.samples=auto");
  } else if (const std::optional<int> samples = arguments.integer("--samples", 1, limits::kSamples)) {
    overrides.push_back(fmt::format("image.samples={}", *samples));
  }
  return overrides;
}

Option time_option() { return {"--time", "T", "Show the scene as it is at this moment, in seconds"}; }

std::optional<double> read_time(const Arguments& arguments) {
  const std::optional<double> seconds = arguments.number("--time");
  if (seconds && std::abs(*seconds) > limits::kMagnitude) {
    arguments.refuse("--time", fmt::format("the limit is {:g} seconds", limits::kMagnitude));
  }
  return seconds;
}

std::vector<Option> engine_options() {
  return {
      {"--threads", "N", "Threads to run (default: one for each CPU that the process was given)"},
      {"--isa", "NAME", "The vector instruction set, out of those that `isomarch info` lists (default: the best)"},
      {"--no-prune", "", "Evaluate every shape at every step: slower, and the same picture"},
  };
}

RenderOptions read_render_options(const Arguments& arguments) {
  RenderOptions options;
  if (const auto name = arguments.text("--isa"); name && !arguments.says("--isa", "auto")) {
    options.isa = isa_named(*name);
  }
  options.prune = !arguments.has("--no-prune");
  return options;
}

int read_threads(const Arguments& arguments) {
  return arguments.integer("--threads", 1, kMostThreads).value_or(available_cpus());
}

std::vector<Option> joined(std::initializer_list<std::vector<Option>> groups) {
  std::vector<Option> options;
  for (const std::vector<Option>& group : groups) options.insert(options.end(), group.begin(), group.end());
  return options;
}

}  // namespace isomarch
