// GIF, MP4 and WebM, which ffmpeg makes from frames on disk. So a video's frames can be resumed and shared out
// like any others, and a GIF can have a palette for the whole of it without being held in memory.
#pragma once

#include <filesystem>
#include <optional>
#include <stop_token>

#include "image/output_file.h"

namespace isomarch {

struct Video {
  enum class Format { gif, mp4, webm };
  Format format = Format::mp4;
  int width = 0, height = 0;
  bool transparent = false;
  int first_frame = 0, frame_count = 0;
  double fps = 0;
};

// From the extension, in any case; nothing when it is not a video's.
std::optional<Video::Format> video_format(const std::filesystem::path& file);

// Throws OutputError when ffmpeg is missing, and InputError when the format cannot hold this size or rate.
void check_encodable(const Video& video);

// Where encode_video looks for a frame.
std::filesystem::path video_frame_file(const std::filesystem::path& folder, int frame);

// Fills `file`, but does not commit it. Throws OutputError, with what ffmpeg said.
void encode_video(const Video& video, const std::filesystem::path& folder, const OutputFile& file, int threads,
                  const std::stop_token& stop);

}  // namespace isomarch
