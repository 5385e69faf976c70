// Measures how much of a plan other processes have finished, by looking at the files that they have written.
#pragma once

#include <vector>

#include "batch/job/plan.h"

namespace isomarch {

class Survey {
 public:
  // The plan must outlive this object.
  explicit Survey(const Plan& plan);

  // Returns the fraction done, which is exactly 1 when nothing is left to render. A frame that was found finished is
  // not checked again.
  double share_done();

 private:
  const Plan& plan_;
  std::vector<int> missing_frames_;
};

// Makes a resumed run start afresh. Pictures and videos stay, until new ones replace them.
void forget_earlier_work(const Plan& plan);

}  // namespace isomarch
