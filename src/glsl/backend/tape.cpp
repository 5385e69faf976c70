#include "glsl/backend/tape.h"

#include <algorithm>
#include <numeric>
#include <queue>
#include <unordered_map>

namespace isomarch::glsl {
namespace {

bool has_result(Op op) { return op <= Op::input || op == Op::look_up || op == Op::fetched || op == Op::variable; }

// Liveness analysis: returns, for each value, the last instruction during which it must be kept.
std::vector<size_t> find_last_uses(const Code& code) {
  const size_t count = code.instructions.size();
  std::vector<size_t> loop_end(count);
  std::vector<size_t> loops;
  for (size_t i = 0; i < count; i++) {
    if (code.instructions[i].op == Op::loop) loops.push_back(i);
    if (code.instructions[i].op != Op::end_loop) continue;
    loop_end[loops.back()] = i;
    loops.pop_back();
  }
  std::vector<size_t> last_use(count);
  std::iota(last_use.begin(), last_use.end(), 0);
  for (size_t i = 0; i < count; i++) {
    if (code.instructions[i].op == Op::loop) loops.push_back(i);
    if (code.instructions[i].op == Op::end_loop) loops.pop_back();
    for (const Value operand : code.instructions[i].operands) {
      if (operand.constant()) continue;
      // A value defined outside a loop and used inside it is needed by every iteration, so it lives to the loop's end.
      const auto entered = std::ranges::upper_bound(loops, size_t{operand.bits});
      last_use[operand.bits] = std::max(last_use[operand.bits], entered == loops.end() ? i : loop_end[*entered]);
    }
  }
  return last_use;
}

// Assigns registers. When they run out, the value whose live range ends last is spilled to memory for its whole life.
void give_registers(const Code& code, const std::vector<size_t>& last_use, uint32_t count, std::vector<Home>& homes) {
  constexpr size_t kNobody = ~size_t{0};
  std::vector<size_t> holder(count, kNobody);
  const auto busy_until = [&](size_t value) { return value == kNobody ? 0 : last_use[value]; };
  for (size_t i = 0; i < code.instructions.size() && count > 0; i++) {
    if (!has_result(code.instructions[i].op)) continue;
    // Prefer the register that was freed most recently: if it held an operand, x86 can overwrite it in place.
    auto chosen = std::ranges::max_element(
        holder, {}, [&](size_t value) { return std::pair(busy_until(value) <= i, busy_until(value)); });
    if (busy_until(*chosen) > i) {
      if (busy_until(*chosen) <= last_use[i]) continue;
      homes[*chosen] = {Home::Kind::memory};
    }
    *chosen = i;
    homes[i] = {Home::Kind::cpu_register, static_cast<uint32_t>(chosen - holder.begin())};
  }
}

// Assigns a memory slot to each value that has no register, and returns the number of slots.
uint32_t give_memory(const Code& code, const std::vector<size_t>& last_use, std::vector<Home>& homes) {
  using Tenancy = std::pair<size_t, uint32_t>;  // the last use of the value in a slot, and that slot
  std::priority_queue<Tenancy, std::vector<Tenancy>, std::greater<>> taken;
  std::vector<uint32_t> free;
  uint32_t slots = 0;
  for (size_t i = 0; i < code.instructions.size(); i++) {
    if (!has_result(code.instructions[i].op) || homes[i].kind != Home::Kind::memory) continue;
    for (; !taken.empty() && taken.top().first <= i; taken.pop()) free.push_back(taken.top().second);
    if (free.empty()) free.push_back(slots++);
    homes[i].index = free.back();
    free.pop_back();
    taken.emplace(last_use[i], homes[i].index);
  }
  return slots;
}

class TapeWriter {
 public:
  TapeWriter(const Code& code, uint32_t cpu_registers)
      : code_(code), homes_(code.instructions.size(), {Home::Kind::memory}) {
    const std::vector<size_t> last_use = find_last_uses(code);
    give_registers(code, last_use, cpu_registers, homes_);
    tape_.memory_slots = give_memory(code, last_use, homes_);
    tape_.tables = code.tables;
  }

  Tape write() && {
    for (size_t i = 0; i < code_.instructions.size(); i++) add(code_.instructions[i], homes_[i]);
    return std::move(tape_);
  }

 private:
  struct OpenLoop {
    uint32_t start, message;
  };

  Home home_of(Value value) {
    if (!value.constant()) return code_.instructions[value.bits].op == Op::fetch ? home_of({}) : homes_[value.bits];
    const auto [row, is_new] = constant_rows_.try_emplace(value.bits, tape_.constants.size());
    if (is_new) tape_.constants.emplace_back().lanes.fill(value.bits);
    return {Home::Kind::constant, row->second};
  }

  void add(const Instruction& instruction, Home result) {
    const auto here = static_cast<uint32_t>(tape_.steps.size());
    Step step{instruction.op, instruction.immediate, result};
    std::ranges::transform(instruction.operands, step.operands.begin(), [&](Value value) { return home_of(value); });
    switch (instruction.op) {
      case Op::variable: step.op = Op::copy; break;
      case Op::assign:
        step.result = step.operands[2];
        step.op = instruction.operands[0] == kTrue ? Op::copy : Op::select;
        if (step.op == Op::copy) step.operands[0] = step.operands[1];
        break;
      case Op::guard: guards_.push_back(here); break;
      case Op::end_guard:
        tape_.steps[guards_.back()].immediate = here;
        guards_.pop_back();
        return;
      case Op::loop: loops_.push_back({here, instruction.immediate}); return;
      case Op::end_loop: loops_.pop_back(); return;
      case Op::repeat:
        step.immediate = loops_.back().start;
        step.loop = tape_.loops.size();
        tape_.loops.push_back(describe_loop(here));
        break;
      default: break;
    }
    if (step.op != Op::copy || step.result != step.operands[0]) tape_.steps.push_back(step);
  }

  Loop describe_loop(uint32_t end) const {
    constexpr int32_t kCostOfFetch = 50;
    constexpr int32_t kCostOfJump = 8;
    const auto fetches = std::count_if(tape_.steps.begin() + loops_.back().start, tape_.steps.end(),
                                       [](const Step& step) { return step.op == Op::fetch; });
    const auto nesting = static_cast<int32_t>(std::min<size_t>(loops_.size() - 1, 16));
    return {static_cast<int32_t>(end - loops_.back().start + fetches * kCostOfFetch + kCostOfJump),
            -nesting * static_cast<int32_t>(kLoopFuel / 8), code_.messages[loops_.back().message]};
  }

  const Code& code_;
  std::vector<Home> homes_;
  Tape tape_;
  std::unordered_map<uint32_t, uint32_t> constant_rows_;
  std::vector<uint32_t> guards_;
  std::vector<OpenLoop> loops_;
};

}  // namespace

Tape make_tape(const Code& code, uint32_t cpu_registers) { return TapeWriter(code, cpu_registers).write(); }

}  // namespace isomarch::glsl
