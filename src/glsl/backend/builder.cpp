#include "glsl/backend/builder.h"

#include <algorithm>
#include <numeric>

#include "io/error.h"

namespace isomarch::glsl {
namespace {

// A guard over fewer instructions than this would cost more in mispredicted branches than it saves.
constexpr size_t kShortestGuard = 20;

bool is_needed_for_itself(Op op) {
  return op == Op::output || op == Op::loop || op == Op::repeat || op == Op::end_loop;
}

}  // namespace

size_t Builder::Hash::operator()(const Instruction& instruction) const {
  size_t hash = static_cast<size_t>(instruction.op) + (size_t{instruction.immediate} << 8U);
  for (const Value operand : instruction.operands) hash = hash * 0x9e3779b97f4a7c15U + operand.bits;
  return hash;
}

bool Builder::in_scope(Value value) const {
  if (value.constant()) return true;
  size_t scope = entries_[value.bits].scope;
  while (scopes_[scope].state == Scope::State::dissolved) scope = scopes_[scope].parent;
  return scopes_[scope].state == Scope::State::open;
}

Value Builder::append(const Instruction& instruction) {
  if (instruction.op == Op::fetch || instruction.op == Op::loop) {
    for (const size_t scope : open_) scopes_[scope].holds_costly_work = true;
  }
  entries_.push_back({instruction, open_.back(), 2 * position() + 1});
  return {this, entries_.size() - 1};
}

Value Builder::insert(size_t position, const Instruction& instruction) {
  entries_.push_back({instruction, open_.back(), 2 * position});
  return {this, entries_.size() - 1};
}

Value Builder::shared(const Instruction& instruction) {
  size_t& index = known_.try_emplace(instruction, position()).first->second;
  // After a roll-back the index may be stale.
  if (index >= position() || entries_[index].instruction != instruction || !in_scope({this, index})) {
    index = append(instruction).bits;
  }
  return {this, index};
}

Value Builder::look_up(const Values& constants, Value index) {
  std::vector<uint32_t> table;
  table.reserve(constants.size());
  for (const Value constant : constants) table.push_back(constant.bits);
  auto found = std::search(tables_.begin(), tables_.end(), table.begin(), table.end());
  if (found == tables_.end()) found = tables_.insert(tables_.end(), table.begin(), table.end());
  return shared({Op::look_up, static_cast<uint32_t>(found - tables_.begin()), {index}});
}

Value Builder::unsupported(std::string message) {
  messages_.push_back(std::move(message));
  return append({Op::unsupported, static_cast<uint32_t>(messages_.size() - 1)});
}

void Builder::open(const Instruction& start) {
  scopes_.push_back({open_.back(), append(start).bits});
  open_.push_back(scopes_.size() - 1);
}

void Builder::open_guard(Value mask) {
  if (!mask.constant()) open({Op::guard, 0, {mask}});
}

void Builder::open_loop(std::string endless_message) {
  messages_.push_back(std::move(endless_message));
  open({Op::loop, static_cast<uint32_t>(messages_.size() - 1)});
}

void Builder::close_to(size_t depth) {
  for (; open_.size() > depth; open_.pop_back()) {
    Scope& scope = scopes_[open_.back()];
    Instruction& start = entries_[scope.start].instruction;
    scope.state = Scope::State::closed;
    if (start.op == Op::loop) {
      append({Op::end_loop});
    } else if (scope.holds_costly_work || position() - scope.start >= kShortestGuard) {
      append({Op::end_guard, static_cast<uint32_t>(scope.start)});
    } else {
      scope.state = Scope::State::dissolved;
      start = {Op::copy};
    }
  }
}

void Builder::roll_back(size_t position, size_t depth) {
  entries_.resize(position);
  open_.resize(depth);
}

std::vector<bool> Builder::find_needed() const {
  std::vector<bool> needed(entries_.size());
  std::vector<size_t> pending;
  const auto need = [&](size_t index) {
    if (!needed[index]) pending.push_back(index);
    needed[index] = true;
  };
  // Besides its operands, an instruction needs the guard around it, and a variable needs its assignments.
  std::unordered_multimap<size_t, size_t> assignments;
  for (size_t index = 0; index < entries_.size(); index++) {
    const Instruction& instruction = entries_[index].instruction;
    if (instruction.op == Op::assign) assignments.emplace(instruction.operands[2].bits, index);
    if (is_needed_for_itself(instruction.op)) need(index);
  }
  while (!pending.empty()) {
    const size_t index = pending.back();
    pending.pop_back();
    for (const Value operand : entries_[index].instruction.operands) {
      if (!operand.constant()) need(operand.bits);
    }
    if (entries_[index].scope != 0) need(scopes_[entries_[index].scope].start);
    for (auto [next, end] = assignments.equal_range(index); next != end; ++next) need(next->second);
  }
  return needed;
}

Code Builder::finish() const {
  const std::vector<bool> needed = find_needed();
  std::vector<size_t> sequence(entries_.size());
  std::iota(sequence.begin(), sequence.end(), 0);
  std::ranges::stable_sort(sequence, {}, [&](size_t index) { return entries_[index].order; });

  Code code{{}, tables_, messages_};
  std::vector<uint32_t> new_index(entries_.size());
  for (const size_t index : sequence) {
    Instruction instruction = entries_[index].instruction;
    const bool is_dissolved_guard = instruction == Instruction{Op::copy};
    if (!needed[instruction.op == Op::end_guard ? instruction.immediate : index] || is_dissolved_guard) continue;
    if (instruction.op == Op::unsupported) throw InputError(messages_[instruction.immediate]);
    for (Value& operand : instruction.operands) {
      if (!operand.constant()) operand.bits = new_index[operand.bits];
    }
    new_index[index] = code.instructions.size();
    code.instructions.push_back(instruction);
  }
  return code;
}

}  // namespace isomarch::glsl
