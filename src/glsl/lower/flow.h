// Turns control flow into execution masks. All SIMD lanes run all the code, and a mask says for which of them it
// counts.
//
// Each scalar of each GLSL variable is a "cell", which holds the SSA value that it currently has. An assignment only
// changes which value the cell holds. Where paths join, the cells on which they disagree are merged, as by a phi node.
// Other cells are untouched, so a loop counter is still a constant after `if (...) break`, and the loop can be
// unrolled.
//
// A "construct" is a region that lanes can leave early, by jumping to its end: a function body, a loop, one iteration,
// a switch or an if.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "glsl/backend/builder.h"

namespace isomarch::glsl {

// The execution mask and the variables of the lanes that have taken one path through the code.
struct Path {
  Value mask = kTrue;
  Values cells;  // a stack: the scalars of the globals, and then those of each call
};

class Flow {
 public:
  // Identifies an open construct, to whose end lanes can jump.
  using Target = size_t;

  Builder builder;
  Path path;

  bool alive() const { return path.mask != kFalse; }

  Target begin();
  // Sends the active lanes that meet the condition to the end of the target, as `break`, `continue` and `return` do.
  void leave(Target target, Value condition = kTrue);
  // Ends the innermost construct, and goes on with all the lanes that get here.
  void end();

  void branch(Value condition, const std::function<void()>& yes, const std::function<void()>& no);

  // Emits a run-time loop with the body `pass`, which repeats until every lane has left. Lanes leave for the end of the
  // innermost construct, which the caller must end next. `changing` marks the cells known to be loop-carried. If the
  // body turns out to change others, they are added and the body is emitted again.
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
