// A mistake at a place in a scene, and the list that gathers them so that one run reports them all.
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
  // `key` ends the path, for a key that the node lacks.
  Mistake(const Node& node, std::string_view cause, std::string_view key = "");

  int source_order;
  uint32_t offset;
};

// For what is past limits::kNesting.
Mistake too_deep(const Place& place);

class Mistakes {
 public:
  // Throws TooManyMistakes when there are more than anyone would read.
  void add(const Mistake& mistake);
  void add(const Node& node, std::string_view cause) { add(Mistake(node, cause)); }
  // For a use of something whose mistake has been reported.
  void count_again() { count_++; }
  // It grows with each call above.
  size_t count() const { return count_; }

  // Each once, in the order of the text, one to a line.
  std::string report() const;

 private:
  std::set<std::tuple<int, uint32_t, std::string>> sorted_;
  size_t count_ = 0;
};

struct TooManyMistakes : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace isomarch::yaml
