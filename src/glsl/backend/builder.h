// Collects a shader's instructions: one straight run, in which guards skip and loops repeat.
//
// Guards and loops nest, and each is a scope. A value may be used only while its scope is open, since a skipped
// guard computes nothing and a loop overwrites. What has to outlive its scope is assigned to a variable.
#pragma once

#include <array>
#include <string>
#include <unordered_map>
#include <vector>

#include "glsl/backend/value.h"

namespace isomarch::glsl {

struct Instruction {
  Op op = Op::copy;
  uint32_t immediate = 0;
  std::array<Value, 4> operands;
  bool operator==(const Instruction&) const = default;
};

// What is left when all that no output needs is removed. An operand's index is one into `instructions`.
struct Code {
  std::vector<Instruction> instructions;
  std::vector<uint32_t> tables;
  std::vector<std::string> messages;  // for each loop, what to say when it does not end
};

class Builder {
 public:
  Builder() = default;
  Builder(const Builder&) = delete;  // values point to it
  Builder& operator=(const Builder&) = delete;

  const Instruction& at(Value value) const { return entries_[value.bits].instruction; }
  // The place where the next instruction goes.
  size_t position() const { return entries_.size(); }
  bool in_scope(Value value) const;

  Value append(const Instruction& instruction);
  // Gives an earlier, equal instruction if one is in scope.
  Value shared(const Instruction& instruction);
  // Puts the instruction at an earlier position. Its value belongs to the present scope.
  Value insert(size_t position, const Instruction& instruction);

  // The index must lie within the constants.
  Value look_up(const Values& constants, Value index);
  Value unsupported(std::string message);

  size_t depth() const { return open_.size(); }
  void open_guard(Value mask);
  void open_loop(std::string endless_message);
  // Moves a variable that the loop just opened will overwrite into its scope.
  void adopt(Value variable) { entries_[variable.bits].scope = open_.back(); }
  // A guard that is too short to be worth a branch dissolves, and its values stay in scope.
  void close_to(size_t depth);

  // Forgets all that came after a position and depth of the past.
  void roll_back(size_t position, size_t depth);

  // Throws InputError when an output needs something unsupported.
  Code finish() const;

 private:
  struct Entry {
    Instruction instruction;
    size_t scope = 0;
    size_t order = 0;
  };
  struct Scope {
    enum class State { open, closed, dissolved };
    size_t parent = 0;
    size_t start = 0;
    State state = State::open;
    bool holds_costly_work = false;
  };
  struct Hash {
    size_t operator()(const Instruction& instruction) const;
  };

  void open(const Instruction& start);
  std::vector<bool> find_needed() const;

  std::vector<Entry> entries_;
  std::vector<Scope> scopes_{Scope{}};
  std::vector<size_t> open_{0};
  std::unordered_map<Instruction, size_t, Hash> known_;
  std::vector<uint32_t> tables_;
  std::vector<std::string> messages_;
};

}  // namespace isomarch::glsl
