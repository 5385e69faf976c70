// `isomarch turntable`: one turn around each of some scenes.
#include "cli/options/request_options.h"
#include "cli/options/scene_options.h"
#include "cli/run/run.h"
#include "io/limits.h"

namespace isomarch {
namespace {

ExitStatus run_turntable(const Arguments& arguments, const std::stop_token& stop) {
  Request request = read_request(arguments);
  request.turntable = {.frames = arguments.integer("--count", 1, limits::kFrames).value_or(Turntable().frames),
                       .spin = arguments.text("--spin")};
  return run_request(request, arguments, stop);
}

}  // namespace

Command turntable_command() {
  return {
      .name = "turntable",
      .summary = "Render one orbit of the camera about each scene, as frames or a video",
      .operands = {"SCENE", "The scene files, or - for standard input", Operands::kMany},
      .options = joined({
          {{"--count", "N", "The frames in one turn (default: 120)"},
           {"--spin", "NAME", "Turn this object instead of the camera"}},
          request_options(),
      }),
      .examples = {"turntable scene.yaml -o spin.mp4", "turntable scene.yaml --spin vase --count 48 -o spin.gif",
                   "turntable models/*.yaml -o 'out/{scene}/####.png' --slurm --jobs 20"},
      .run = run_turntable,
  };
}

}  // namespace isomarch
