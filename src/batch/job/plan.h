// What a run is asked to make of one scene, worked out into files.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "batch/job/shot.h"
#include "batch/output/output_name.h"
#include "batch/output/video.h"
#include "batch/system/digest.h"

namespace isomarch {

// Both ends are included.
struct FrameRange {
  int first = 0, last = 0;
  int count() const { return last - first + 1; }
};

// One of several shares of the work, counted from 0.
struct Shard {
  int index = 0, count = 1;
};

// The same for every scene of a run.
struct Request {
  std::vector<std::string> overrides;
  std::optional<std::string> output;  // a pattern for OutputName
  std::optional<double> seconds;
  std::optional<FrameRange> frames;
  std::optional<Turntable> turntable;
  std::optional<Rectangle> region;
  int bits = 8;
  RenderOptions render;
  // Otherwise frames count as the same whatever set made them, so that unlike nodes can share a job.
  bool isa_is_chosen = false;

  int threads = 1;
  Shard shard;
  bool resume = false;
};

// It holds none of the scene, so a run can keep many.
struct Plan {
  OutputName name;
  bool is_sequence = false;  // numbered frames or a video
  FrameRange frames;
  Rectangle area;
  std::optional<Video> video;
  std::vector<std::string> side_layers;  // those that go into files of their own
  Digest key;                            // of all that the pixels depend on, but for the frame's number

  // The video, or the first frame.
  std::filesystem::path output() const { return name.file(frames.first); }
  std::filesystem::path frame_file(int frame) const;
  // The picture or video that this frame ends up in, and the files of its layers.
  std::vector<std::filesystem::path> outputs(int frame) const;
  Digest frame_key(int frame) const { return Digest(key).add(frame); }
  Digest video_key() const { return frame_key(frames.first).add(frames.last); }

  // These look at the files.
  bool has_frame(int frame) const;
  bool has_video() const;
};

// `image` is the first frame's. Throws InputError when the request does not suit the scene, and OutputError when a
// video is wanted and ffmpeg is missing.
Plan make_plan(const std::filesystem::path& scene_file, const Scene& scene, const ImageSettings& image,
               const Request& request);

// The pixels that go into the file. Throws InputError when the region does not lie inside the picture.
Rectangle picture_area(const ImageSettings& image, const std::optional<Rectangle>& region);

// Throws InputError when two of the scenes would be written to the same files.
void check_distinct_outputs(const std::vector<std::string>& scene_files, const Request& request);

}  // namespace isomarch
