// `isomarch render`: a scene to a picture.
#include <fmt/core.h>

#include "batch/interrupt.h"
#include "batch/picture.h"
#include "batch/stopwatch.h"
#include "batch/threads.h"
#include "cli/console.h"
#include "cli/json.h"
#include "cli/progress.h"
#include "cli/scene_options.h"
#include "image/output_file.h"
#include "scene/scene.h"

namespace isomarch {
namespace {

constexpr double kTolerableShareOutOfSteps = 0.001;

std::filesystem::path output_file(const Arguments& arguments) {
  const std::filesystem::path scene = arguments.operands.front();
  return arguments.text("--output").value_or((scene == "-" ? "stdin" : scene.stem().string()) + ".png");
}

std::string statistics_json(const Statistics& statistics, Isa isa, int threads) {
  return json_text({
      {"seconds", JsonObject{{"load", statistics.load_seconds},
                             {"render", statistics.render_seconds},
                             {"write", statistics.write_seconds}}},
      {"isa", isa_name(isa)},
      {"threads", threads},
      {"rays", statistics.counts.rays},
      {"shadow_rays", statistics.counts.shadow_rays},
      {"steps", statistics.counts.steps},
      {"out_of_steps", statistics.counts.out_of_steps},
  });
}

void warn_of_rays_out_of_steps(const RayCounts& counts) {
  const double share = static_cast<double>(counts.out_of_steps) / static_cast<double>(counts.rays);
  if (share > kTolerableShareOutOfSteps) {
    print_warning(
        fmt::format("{:.2f}% of rays ran out of steps and count as hits; raise march.max_steps", 100 * share));
  }
}

ExitStatus run_render(const Arguments& arguments, const std::stop_token& stop) {
  PictureOptions options{.render = read_render_options(arguments)};
  if (const std::vector<int> region = arguments.integers("--region", 4); !region.empty()) {
    options.region = Rectangle{region[0], region[1], region[2], region[3]};
  }
  const int threads = read_threads(arguments);
  const bool quiet = arguments.has("--quiet");
  const std::filesystem::path file = output_file(arguments);
  const std::optional<std::string> stats_file = arguments.text("--stats");

  const Stopwatch whole;
  Statistics statistics;
  Rectangle area;
  run_on_threads(threads, [&] {
    Stopwatch clock;
    const Scene scene = Scene::load(arguments.operands.front(), read_overrides(arguments));
    statistics.load_seconds = clock.lap();
    World world = scene.world();
    statistics.render_seconds = clock.lap();
    area = picture_area(world.image, options.region);
    if (stats_file && *stats_file != "-") check_writable(*stats_file);
    Progress progress(file.string());
    render_picture(std::move(world), file, options, statistics, [&](double share) {
      throw_if_stopped(stop);
      if (!quiet) progress.show(share);
    });
  });

  warn_of_rays_out_of_steps(statistics.counts);
  if (!quiet) {
    print_note(fmt::format("{}: {}x{} in {} ({}, {})", file.string(), area.width, area.height,
                           duration_text(whole.seconds()), isa_name(options.render.isa), counted(threads, "thread")));
  }
  if (stats_file) {
    const std::string text = statistics_json(statistics, options.render.isa, threads);
    *stats_file == "-" ? print_result(text) : write_file(*stats_file, text);
  }
  return ExitStatus::done;
}

}  // namespace

Command render_command() {
  return {
      .name = "render",
      .summary = "Render a scene to a picture",
      .operands = {"SCENE", "The scene file, or - for standard input"},
      .options = joined({
          {{"--output", "FILE", "The picture: png, jpg, exr, hdr or pfm (default: the scene's name with .png)"}},
          override_options(),
          {{"--region", "X,Y,W,H", "Only these pixels, identical to the same pixels of the whole picture"}},
          engine_options(),
          {{"--stats", "FILE", "Write times and counts as JSON; - is standard output"},
           {"--quiet", "", "No progress and no summary"}},
      }),
      .examples = {"render scenes/hello.yaml", "render scene.yaml -o big.jpg --size 3840x2160",
                   "render scene.yaml --set camera.fov=30 --set objects.1.radius=2"},
      .run = run_render,
  };
}

}  // namespace isomarch
