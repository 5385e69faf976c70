// `isomarch check`: finds a scene's mistakes without rendering it.
#include <fmt/core.h>

#include "batch/interrupt.h"
#include "cli/console.h"
#include "cli/scene_options.h"
#include "scene/scene.h"

namespace isomarch {
namespace {

// Some mistakes show only when a world is made ready.
void check_scene(const std::string& file, const std::vector<std::string>& overrides) {
  const Scene scene = Scene::load(file, overrides);
  try {
    const Renderer renderer(scene.world());
  } catch (const SceneError&) {
    throw;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", file, error.what()));
  }
}

ExitStatus run_check(const Arguments& arguments, const std::stop_token& stop) {
  const std::vector<std::string> overrides = read_overrides(arguments);
  ExitStatus status = ExitStatus::done;
  for (const std::string& file : arguments.operands) {
    throw_if_stopped(stop);
    try {
      check_scene(file, overrides);
      if (!arguments.has("--quiet")) print_result(fmt::format("{}: ok\n", file));
    } catch (const InputError& error) {
      status = report_failure(error);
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
