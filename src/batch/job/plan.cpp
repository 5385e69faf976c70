#include "batch/job/plan.h"

#include <fmt/core.h>

#include <algorithm>

#include "batch/resume/stamp.h"
#include "image/files/picture_writer.h"

namespace isomarch {
namespace {

namespace fs = std::filesystem;

// Returns the frames to render, or nothing for a single picture.
std::optional<FrameRange> frames_wanted(const Scene& scene, const Request& request) {
  if (request.seconds && !request.turntable) return std::nullopt;
  const std::optional<int> count = request.turntable ? request.turntable->frames : scene.frames();
  if (!request.frames) return count ? std::optional(FrameRange{0, *count - 1}) : std::nullopt;
  if (count && request.frames->last >= *count) {
    throw InputError(
        fmt::format("--frames {}-{}: the last frame is {}", request.frames->first, request.frames->last, *count - 1));
  }
  return request.frames;
}

OutputName output_name(const fs::path& scene_file, const Variant& variant, const Request& request, bool is_sequence) {
  const std::string pattern = request.output.value_or(variant.default_stem() + (is_sequence ? "_####.png" : ".png"));
  return {pattern, scene_file, is_sequence && !video_format(pattern), variant.settings};
}

// Computes the key that tells whether earlier work can be reused. File names are left out, so that a render can resume
// after its project has moved. So is the program's version, so that an upgrade loses no work. What goes into the key is
// therefore part of the format of the resume data.
Digest key_of(const Scene& scene, const Request& request, const Rectangle& area) {
  Digest key;
  key.add(scene.text());
  for (const fs::path& file : scene.files()) key.add_file(file);
  for (const std::string& change : request.variant.overrides) key.add(change);
  key.add(request.seconds ? fmt::format("at {}", *request.seconds) : "playing");
  if (request.turntable) key.add(request.turntable->frames).add(request.turntable->spin.value_or(""));
  for (const std::string& layer : request.render.layers) key.add(layer);
  key.add(area.x).add(area.y).add(area.width).add(area.height).add(request.bits);
  return key.add(request.isa_is_chosen ? isa_name(request.render.isa) : "");
}

void check_format(const Plan& plan, const Request& request) {
  const std::string name = plan.name.text();
  const std::optional<PictureFormat> format = picture_format(name);
  if (!format && !plan.video) {
    throw InputError(
        fmt::format("-o {}: the extension must be png, jpg, bmp, tga, exr, hdr, pfm, gif, mp4 or webm", name));
  }
  if (request.bits != 8 && format != PictureFormat::png) {
    throw InputError(fmt::format("--bits {} is for PNG files, which {} is not", request.bits, name));
  }
  if (plan.video) {
    if (plan.name.is_numbered()) throw InputError(fmt::format("-o {}: a video is one file, and takes no ####", name));
    if (!plan.side_layers.empty()) throw InputError(fmt::format("--aov needs pictures, and {} is a video", name));
    check_encodable(*plan.video);
  } else if (plan.frames.count() > 1 && !plan.name.is_numbered()) {
    throw InputError(fmt::format(
        "-o {}: there are {} frames; put #### in the name for their numbers, name a video, or pick one with {}", name,
        plan.frames.count(), request.turntable ? "--frames N" : "--time T or --frames N"));
  }
}

}  // namespace

fs::path Plan::frame_file(int frame) const {
  return video ? video_frame_file(work_folder(output()), frame) : name.file(frame);
}

std::vector<fs::path> Plan::outputs(int frame) const {
  std::vector<fs::path> files{name.file(frame)};
  for (const std::string& layer : side_layers) files.push_back(layer_path(files.front(), layer));
  return files;
}

bool Plan::has_frame(int frame) const {
  const auto is_finished = [&](const fs::path& file) { return has_stamp(file, frame_key(frame)); };
  return video ? is_finished(frame_file(frame)) : std::ranges::all_of(outputs(frame), is_finished);
}

bool Plan::has_video() const { return video && has_stamp(output(), video_key()); }

Plan make_plan(const fs::path& scene_file, const Scene& scene, const ImageSettings& image, const Request& request) {
  const std::optional<FrameRange> frames = frames_wanted(scene, request);
  Plan plan{.name = output_name(scene_file, request.variant, request, frames.has_value()),
            .frames = frames.value_or(FrameRange{}),
            .area = picture_area(image, request.region)};
  if (const std::optional<Video::Format> format = video_format(plan.output())) {
    plan.video = {.format = *format,
                  .width = plan.area.width,
                  .height = plan.area.height,
                  .transparent = image.transparent,
                  .first_frame = plan.frames.first,
                  .frame_count = plan.frames.count(),
                  .fps = scene.fps()};
  }
  if (picture_format(plan.output()) != PictureFormat::exr) plan.side_layers = request.render.layers;
  plan.is_sequence = plan.video || (frames && plan.name.is_numbered());
  plan.is_shared_by_bands = !plan.is_sequence && request.variant.count == 1;
  check_format(plan, request);
  plan.key = key_of(scene, request, plan.area);
  return plan;
}

Rectangle picture_area(const ImageSettings& image, const std::optional<Rectangle>& region) {
  const Rectangle area = region.value_or(Rectangle{0, 0, image.width, image.height});
  if (area.x < 0 || area.y < 0 || area.width < 1 || area.height < 1 || area.width > image.width - area.x ||
      area.height > image.height - area.y) {
    throw InputError(fmt::format("--region {},{},{},{}: a region must hold a pixel and lie inside the {}x{} picture",
                                 area.x, area.y, area.width, area.height, image.width, image.height));
  }
  return area;
}

void check_distinct_outputs(const std::vector<std::string>& scene_files, const std::vector<Variant>& variants,
                            const Request& request) {
  check_distinct_outputs(scene_files, variants, [&](const std::string& file, const Variant& variant) {
    return output_name(file, variant, request, true);
  });
}

}  // namespace isomarch
