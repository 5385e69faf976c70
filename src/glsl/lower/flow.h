// Branches as masks. All lanes go through all code, and a mask says for which of them it counts.
//
// Assigning to a shader's variable only changes which value its cell names. Where paths meet again, the cells that
// they disagree on are merged. So a loop's counter is still a constant after `if (...) break`, and the loop unrolls.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "glsl/backend/builder.h"

namespace isomarch::glsl {

// The state of the lanes that have come one way.
struct Path {
  Value mask = kTrue;
  Values cells;  // a stack: the scalars of the globals, and then those of each call
};

class Flow {
 public:
  // An open construct, whose end lanes can leave for.
  using Target = size_t;

  Builder builder;
  Path path;

  bool alive() const { return path.mask != kFalse; }

  Target begin();
  // The lanes of the path that meet the condition go to the target's end.
  void leave(Target target, Value condition = kTrue);
  // Ends the innermost construct, and goes on with all the lanes that get here.
  void end();

  void branch(Value condition, const std::function<void()>& yes, const std::function<void()>& no);

  // Runs `pass` until no lane comes out of it. The innermost construct is the one that they leave for, and must
  // be ended next. `changing` marks the cells that a pass is known to change, and gains those that it is found to.
  void repeat(const std::function<void()>& pass, std::vector<bool>& changing, const std::string& endless_message);

  struct Checkpoint {
    Path path;
    size_t position = 0;
    size_t depth = 0;
    std::vector<size_t> exit_counts;
  };
  Checkpoint checkpoint() const;
  void roll_back(const Checkpoint& to);

 private:
  struct Exit {
    Path path;
    size_t position = 0;
    Value selector;  // true for this exit's lanes, and false for those of the construct's later exits
  };
  struct Construct {
    Path entry;
    size_t position = 0;
    size_t depth = 0;
    size_t outer_exits = 0;
    std::vector<Exit> exits;
  };

  size_t count_exits() const;
  void record_exit(Target target, Value mask, Value selector);
  Value merge(const Construct& construct, const Values& at_exits, Value initial);
  bool try_repeat(const std::function<void()>& pass, std::vector<bool>& changing, const std::string& endless_message);

  std::vector<Construct> constructs_;
};

}  // namespace isomarch::glsl
