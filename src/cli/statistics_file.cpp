#include "cli/statistics_file.h"

#include <fmt/core.h>

#include "cli/console.h"
#include "cli/json.h"

namespace isomarch {
namespace {

namespace fs = std::filesystem;

void for_each_time(auto& statistics, const auto& visit) {
  visit("load", statistics.load_seconds);
  visit("render", statistics.render_seconds);
  visit("write", statistics.write_seconds);
}

void for_each_count(auto& statistics, const auto& visit) {
  visit("rays", statistics.counts.rays);
  visit("shadow_rays", statistics.counts.shadow_rays);
  visit("steps", statistics.counts.steps);
  visit("out_of_steps", statistics.counts.out_of_steps);
  visit("frames_rendered", statistics.frames_rendered);
  visit("frames_kept", statistics.frames_kept);
  visit("tiles_kept", statistics.tiles_kept);
}

}  // namespace

void check_statistics_file(const std::string& file, const Job& job) {
  if (file == "-") return;
  std::error_code absent;
  bool is_taken = fs::absolute(file, absent).lexically_normal() == fs::absolute(job.plan.output()).lexically_normal();
  for (const fs::path& input : job.shot.scene.files()) is_taken |= fs::equivalent(file, input, absent);
  if (is_taken) throw InputError(fmt::format("--stats {}: that is the picture, or a file that the scene reads", file));
  check_writable(file);
}

void write_statistics(const std::string& file, const Statistics& statistics, const Request& request) {
  JsonObject seconds;
  for_each_time(statistics, [&](const char* name, double value) { seconds.emplace_back(name, value); });
  JsonObject object{{"seconds", seconds}, {"isa", isa_name(request.render.isa)}, {"threads", request.threads}};
  for_each_count(statistics, [&](const char* name, auto value) { object.emplace_back(name, value); });
  if (!statistics.lipschitz.empty()) {
    const auto bound = [](const auto& shape) { return shape.second; };
    object.emplace_back("lipschitz", std::ranges::max_element(statistics.lipschitz, {}, bound)->second);
    object.emplace_back("lipschitz_by_shape", JsonObject(statistics.lipschitz.begin(), statistics.lipschitz.end()));
  }
  file == "-" ? print_result(json_text(object)) : write_file(file, json_text(object));
}

Statistics parse_statistics(const std::string& json) {
  Statistics statistics;
  for_each_time(statistics, [&](const std::string& name, double& value) {
    value = json_number(json, "/seconds/" + name).value_or(0);
  });
  for_each_count(statistics, [&]<typename Count>(const std::string& name, Count& value) {
    value = static_cast<Count>(json_number(json, "/" + name).value_or(0));
  });
  if (const auto bound = json_number(json, "/lipschitz")) statistics.note_lipschitz("any", *bound);
  return statistics;
}

}  // namespace isomarch
