// From a renderer to a frame's file: in bands, so that a large picture is never in memory, and with the writing of
// one frame hidden behind the rendering of the next.
#pragma once

#include "batch/job/job.h"
#include "batch/output/write_queue.h"
#include "batch/resume/tile_journal.h"
#include "image/files/picture_writer.h"

namespace isomarch {

class FrameMaker {
 public:
  // It keeps the references.
  FrameMaker(const Plan& plan, const Request& request, Statistics& statistics);

  // May return before the file is in place. What `on_progress` throws stops the work.
  void make(const Renderer& renderer, int frame, const ProgressCallback& on_progress);
  // Waits for the last file.
  void finish() { queue_.finish(); }

 private:
  WriteOptions write_options(const Renderer& renderer, int frame) const;
  // Gives each band to `on_band`, from the top.
  void render_bands(const Renderer& renderer, const Rectangle& area, TileJournal& journal,
                    const ProgressCallback& on_progress, const std::function<void(Frame, bool is_last)>& on_band);

  const Plan& plan_;
  const Request& request_;
  Statistics& statistics_;
  WriteQueue queue_;
};

// How many rows of tiles an area touches: the most shards that can each have a band of it.
int tile_rows(const Rectangle& area);

}  // namespace isomarch
