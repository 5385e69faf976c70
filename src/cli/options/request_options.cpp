#include "cli/options/request_options.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "cli/options/scene_options.h"
#include "cli/options/sweep_options.h"
#include "image/layer_kind.h"
#include "io/limits.h"
#include "scene/yaml/spelling.h"

namespace isomarch {
namespace {

std::optional<FrameRange> read_frames(const Arguments& arguments) {
  const std::optional<std::string> text = arguments.text("--frames");
  if (!text) return std::nullopt;
  if (text->find('-') == std::string::npos) {
    const int frame = arguments.integer("--frames", 0, limits::kFrames - 1).value_or(0);
    return FrameRange{frame, frame};
  }
  const std::vector<int> ends = arguments.integers("--frames", 2, "-");
  if (ends[0] > ends[1]) arguments.refuse("--frames", "the first frame is after the last");
  if (ends[1] >= limits::kFrames) arguments.refuse("--frames", fmt::format("the limit is {} frames", limits::kFrames));
  return FrameRange{ends[0], ends[1]};
}

Shard read_shard(const Arguments& arguments) {
  const std::vector<int> parts = arguments.integers("--shard", 2, "/");
  if (parts.empty()) return {};
  if (parts[0] < 0 || parts[0] >= parts[1] || parts[1] > limits::kFrames) {
    arguments.refuse("--shard", fmt::format("I must be from 0 to N - 1, and N at most {}", limits::kFrames));
  }
  return {parts[0], parts[1]};
}

std::optional<Rectangle> read_region(const Arguments& arguments) {
  const std::vector<int> parts = arguments.integers("--region", 4);
  if (parts.empty()) return std::nullopt;
  return Rectangle{parts[0], parts[1], parts[2], parts[3]};
}

int read_bits(const Arguments& arguments) {
  if (arguments.has("--bits") && !arguments.says("--bits", "8") && !arguments.says("--bits", "16")) {
    arguments.refuse("--bits", "expected 8 or 16");
  }
  return arguments.says("--bits", "16") ? 16 : 8;
}

std::string layer_names() {
  std::string names;
  for (const LayerType& type : layer_types()) names += fmt::format("{}{}", names.empty() ? "" : ", ", type.name);
  return names;
}

// Returns the --aov layers without duplicates and in a fixed order, so that the order in which the user lists them does
// not change the file.
std::vector<std::string> read_layers(const Arguments& arguments) {
  const std::span<const LayerType> types = layer_types();
  std::set<std::string> layers;
  for (const std::string& list : arguments.all("--aov")) {
    for (const std::string_view name : split_list(list, ",")) {
      const auto type =
          std::ranges::find_if(types, [&](const LayerType& each) { return yaml::same_word(each.name, name); });
      if (type == types.end()) throw InputError(fmt::format("--aov: no layer '{}'; there are {}", name, layer_names()));
      layers.emplace(type->name);
    }
  }
  return {layers.begin(), layers.end()};
}

void check_combinations(const Arguments& arguments) {
  for (const char* option : {"--jobs", "--sbatch"}) arguments.require(option, "--slurm");
  for (const char* option : {"--shard", "--watch"}) arguments.exclude(option, "--slurm");
  if (std::find(arguments.operands.begin(), arguments.operands.end(), "-") == arguments.operands.end()) return;
  for (const char* option : {"--slurm", "--watch"}) {
    if (arguments.has(option)) throw InputError(fmt::format("{} needs a scene file, not standard input", option));
  }
}

}  // namespace

std::vector<Option> request_options() {
  return joined({
      {
          {"--output", "FILE",
           "png, jpg, bmp, tga, exr, hdr or pfm; or gif, mp4 or webm. #### is the frame's number, and {scene} the "
           "scene's name "
           "(default: {scene}.png, or {scene}_####.png for frames)"},
          {"--bits", "8|16", "Bits to a channel of a PNG (default: 8)"},
          {"--aov", "NAME,...", "Extra layers, in the EXR or beside another picture: " + layer_names()},
      },
      override_options(),
      {
          sweep_option(),
          time_option(),
          {"--frames", "A-B", "Only these frames, counted from 0, both ends included; or one frame"},
          {"--region", "X,Y,W,H", "Only these pixels, identical to the same pixels of the whole picture"},
          {"--resume", "", "Keep the finished frames and tiles, if scene, textures and options are unchanged"},
          {"--watch", "", "Render again whenever the scene or a file that it uses changes"},
          {"--shard", "I/N",
           "Render the I-th of N shares, from 0: every N-th frame or variant, or a band of one picture"},
          {"--slurm", "", "Run the shares as a Slurm job array, wait, and assemble the result"},
          {"--jobs", "N", "The tasks in that array (default: 16, or fewer if there is less to share)"},
          {"--sbatch", "ARG", "One more argument for sbatch, as in --sbatch=--cpus-per-task=8; may be repeated"},
      },
      engine_options(),
      {
          {"--stats", "FILE", "Write times and counts as JSON; - is standard output"},
          {"--quiet", "", "No progress and no summary"},
      },
  });
}

Request read_request(const Arguments& arguments) {
  check_combinations(arguments);
  RenderOptions render = read_render_options(arguments);
  render.layers = read_layers(arguments);
  return {
      .output = arguments.text("--output"),
      .seconds = read_time(arguments),
      .frames = read_frames(arguments),
      .region = read_region(arguments),
      .bits = read_bits(arguments),
      .render = render,
      .isa_is_chosen = arguments.has("--isa"),
      .threads = read_threads(arguments),
      .shard = read_shard(arguments),
      .resume = arguments.has("--resume"),
  };
}

}  // namespace isomarch
