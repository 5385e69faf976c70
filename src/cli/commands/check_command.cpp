// `isomarch check`: finds a scene's mistakes without rendering it.
#include <fmt/core.h>

#include "batch/system/interrupt.h"
#include "cli/options/scene_options.h"
#include "cli/terminal/console.h"
#include "scene/scene.h"

namespace isomarch {
namespace {

ExitStatus run_check(const Arguments& arguments, const std::stop_token& stop) {
  const std::vector<std::string> overrides = read_overrides(arguments);
  ExitStatus status = ExitStatus::done;
  for (const std::string& file : arguments.operands) {
    throw_if_stopped(stop);
    try {
      // Some mistakes show only when the world is compiled for rendering, so construct a Renderer too.
      const Renderer renderer(Scene::load(file, overrides).world());
      if (!arguments.has("--quiet")) print_result(fmt::format("{}: ok\n", file));
    } catch (const InputError& error) {
      status = report_failure(error, file);
    }
  }
  return status;
}

}  // namespace

Command check_command() {
  return {
      .name = "check",
      .summary = "Find the mistakes in scenes, without rendering them",
      .operands = {"SCENE", "The scene files, or - for standard input", Operands::kMany},
      .options = joined({override_options(), {{"--quiet", "", "Print only the mistakes"}}}),
      .examples = {"check scenes/*.yaml"},
      .run = run_check,
  };
}

}  // namespace isomarch
