#include "batch/job/job.h"

#include <fmt/core.h>

#include <random>

#include "batch/job/doubts.h"
#include "batch/job/frame_maker.h"
#include "batch/resume/stamp.h"
#include "batch/system/interrupt.h"
#include "batch/system/stopwatch.h"
#include "field/primitives/glsl_field.h"

namespace isomarch {
namespace {

namespace fs = std::filesystem;

Scene load_watched(const fs::path& file, const Request& request, FileWatch& watch) {
  watch.add({file});
  try {
    Scene scene = Scene::load(file, request.variant.overrides);
    watch.add(scene.files());
    return scene;
  } catch (const SceneError& error) {
    watch.add(error.files);
    throw;
  }
}

// By default brick.yaml is rendered to brick.png, which may well be its texture.
void check_is_no_input(const fs::path& output, const Scene& scene) {
  std::error_code absent;
  if (!fs::exists(output, absent)) return;
  for (const fs::path& input : scene.files()) {
    if (fs::equivalent(input, output, absent)) {
      throw InputError(fmt::format("{} is a file that the scene reads; name another with -o", output.string()));
    }
  }
}

void check_outputs(const Plan& plan, const Scene& scene) {
  for (int frame = plan.frames.first; frame <= plan.frames.last; frame++) {
    for (const fs::path& output : plan.outputs(frame)) check_is_no_input(output, scene);
  }
  for (const fs::path& output : plan.outputs(plan.frames.first)) check_writable(output);
}

std::vector<int> frames_to_render(const Plan& plan, const Request& request, Statistics& statistics,
                                  const std::stop_token& stop) {
  const Shard shard = plan.is_shared_by_bands ? Shard{} : request.shard;
  // The frames of a sweep are dealt out as one sequence, variant after variant.
  const auto dealt = static_cast<int>(int64_t{request.variant.index} * plan.frames.count() % shard.count);
  const int first = plan.frames.first + (shard.index - dealt + shard.count) % shard.count;
  const bool has_video = request.resume && plan.has_video();
  std::vector<int> frames;
  for (int frame = first; frame <= plan.frames.last; frame += shard.count) {
    throw_if_stopped(stop);
    if (has_video || (request.resume && plan.has_frame(frame))) {
      statistics.frames_kept++;
    } else {
      frames.push_back(frame);
    }
  }
  return frames;
}

void assemble_video(const Plan& plan, const Video& video, const Request& request, const std::stop_token& stop) {
  const fs::path folder = work_folder(plan.output());
  OutputFile file(plan.output());
  encode_video(video, folder, file, request.threads, stop);
  put_stamp(file.draft_path(), plan.output(), plan.video_key(), request.resume);
  file.commit();
  std::error_code ignored;
  fs::remove_all(folder, ignored);
}

}  // namespace

Job load_job(const fs::path& scene_file, const Request& request, FileWatch& watch, Statistics& statistics) {
  Stopwatch clock;
  const Shot shot{load_watched(scene_file, request, watch), request.seconds, request.turntable};
  statistics.load_seconds += clock.lap();
  World world = shot.world(request.frames.value_or(FrameRange{}).first);
  statistics.render_seconds += clock.lap();

  Job job{shot, make_plan(scene_file, shot.scene, world.image, request), std::move(world)};
  // The key then speaks of other contents than were loaded, so no later run may match it.
  if (watch.changed()) job.plan.key.add(std::random_device()());
  check_outputs(job.plan, shot.scene);
  statistics.load_seconds += clock.lap();
  return job;
}

void run_job(Job job, const Request& request, Statistics& statistics, const ProgressCallback& on_progress,
             const std::stop_token& stop) {
  const Plan& plan = job.plan;
  const std::vector<int> frames = frames_to_render(plan, request, statistics, stop);
  FrameMaker maker(plan, request, statistics);
  std::optional<Renderer> previous;
  for (size_t done = 0; done < frames.size(); done++) {
    const int frame = frames[done];
    const Stopwatch clock;
    World world = frame == plan.frames.first ? std::move(job.first_world) : job.shot.world(frame);
    const RenderOptions options = job.shot.in_motion(frame, request.render);
    const Renderer renderer = previous && job.shot.moves_only_camera()
                                  ? previous->with_camera(world.camera, options)
                                  : Renderer(std::move(world), options, previous ? &*previous : nullptr);
    previous = renderer;
    if (done == 0 && job.on_warning) std::ranges::for_each(doubts_about_view(job.shot, renderer), job.on_warning);
    statistics.render_seconds += clock.seconds();
    for (const GlslField* field : glsl_fields_in(renderer.world().objects)) {
      statistics.note_lipschitz(field->name, field->given_lipschitz.value_or(field->bounds.lipschitz));
    }
    maker.make(renderer, frame, [&](double share) {
      throw_if_stopped(stop);
      on_progress((static_cast<double>(done) + share) / static_cast<double>(frames.size()));
    });
  }
  maker.finish();

  if (plan.video && request.shard.count == 1 && !(request.resume && plan.has_video())) {
    const Stopwatch clock;
    assemble_video(plan, *plan.video, request, stop);
    statistics.write_seconds += clock.seconds();
  }
}

}  // namespace isomarch
