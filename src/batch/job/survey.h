// What other processes have finished of a plan, as seen in its files.
#pragma once

#include <vector>

#include "batch/job/plan.h"

namespace isomarch {

class Survey {
 public:
  // It keeps the reference.
  explicit Survey(const Plan& plan);

  // From 0 to 1, and exactly 1 when nothing is left to render. A frame once seen is not read again.
  double share_done();

 private:
  const Plan& plan_;
  std::vector<int> missing_frames_;
};

// Makes a resumed run start afresh. Pictures and videos stay, until new ones replace them.
void forget_earlier_work(const Plan& plan);

}  // namespace isomarch
