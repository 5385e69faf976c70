// Errors in a scene. A Mistake is one error with its place in the text; Mistakes gathers them so that one run reports
// them all.
#pragma once

#include <set>
#include <string>
#include <string_view>
#include <tuple>

#include "io/error.h"
#include "scene/yaml/document.h"

namespace isomarch::yaml {

// Its message is "file:line:column: key.path: cause".
struct Mistake : InputError {
  Mistake(const Place& where, std::string_view cause);
  // To report a key that the node lacks, pass it as `key`. It is appended to the node's path.
  Mistake(const Node& node, std::string_view cause, std::string_view key = "");

  int source_order;
  uint32_t offset;
};

// Makes a mistake at the node that a path such as "lights.0.direction" leads to, or at the last one on it that exists.
Mistake mistake_along(const Node& root, std::string_view path, std::string_view cause);

// Makes the mistake for nesting deeper than limits::kNesting.
Mistake too_deep(const Place& place);

class Mistakes {
 public:
  // Throws TooManyMistakes when there are more than anyone would read.
  void add(const Mistake& mistake);
  void add(const Node& node, std::string_view cause) { add(Mistake(node, cause)); }
  // Counts another use of something whose mistake has already been reported, without adding a message.
  void count_again() { count_++; }
  // Each call of add() or count_again() raises the count, so comparing two counts shows whether a step failed.
  size_t count() const { return count_; }

  // Returns the distinct messages, one to a line, in the order of their places in the text.
  std::string report() const;

 private:
  std::set<std::tuple<int, uint32_t, std::string>> sorted_;
  size_t count_ = 0;
};

struct TooManyMistakes : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace isomarch::yaml
