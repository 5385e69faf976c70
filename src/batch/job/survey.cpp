#include "batch/job/survey.h"

#include <numeric>

#include "batch/resume/stamp.h"
#include "batch/resume/tile_journal.h"

namespace isomarch {

Survey::Survey(const Plan& plan) : plan_(plan), missing_frames_(plan.frames.count()) {
  std::iota(missing_frames_.begin(), missing_frames_.end(), plan.frames.first);
}

double Survey::share_done() {
  if (!missing_frames_.empty() && plan_.has_video()) missing_frames_.clear();
  std::erase_if(missing_frames_, [&](int frame) { return plan_.has_frame(frame); });
  if (!plan_.is_shared_by_bands || missing_frames_.empty()) {
    return 1 - static_cast<double>(missing_frames_.size()) / plan_.frames.count();
  }
  TileJournal journal(work_folder(plan_.output()), plan_.frame_key(plan_.frames.first),
                      TileJournal::Keeping::while_cheap);
  journal.find_earlier_tiles();
  return journal.share_found(plan_.area);
}

void forget_earlier_work(const Plan& plan) {
  for (int frame = plan.frames.first; frame <= plan.frames.last; frame++) {
    remove_stamp(plan.name.file(frame));
    std::error_code ignored;
    std::filesystem::remove_all(work_folder(plan.name.file(frame)), ignored);
  }
}

}  // namespace isomarch
