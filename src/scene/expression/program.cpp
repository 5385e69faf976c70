#include "scene/expression/program.h"

namespace isomarch::expression {

Quantity run(std::span<const Step> steps, const std::function<Quantity(size_t name)>& value_of) {
  constexpr size_t kUsualDepth = 8;
  std::vector<Quantity> stack;
  stack.reserve(kUsualDepth);
  for (size_t next = 0; next < steps.size();) {
    const Step& step = steps[next++];
    try {
      switch (step.kind) {
        case Step::Kind::number: stack.push_back(Quantity::number(step.number)); break;
        case Step::Kind::name: stack.push_back(value_of(step.operand)); break;
        case Step::Kind::call: {
          const Quantity result = (*step.function)(std::span(stack).last(step.operand));
          stack.resize(stack.size() - step.operand + 1);
          stack.back() = result;
          break;
        }
        case Step::Kind::jump: next = step.operand; break;
        case Step::Kind::jump_if_false:
          if (!is_true(stack.back())) next = step.operand;
          stack.pop_back();
          break;
      }
    } catch (const std::domain_error& error) {
      throw Error(step.offset, error.what());
    }
  }
  return stack.back();
}

}  // namespace isomarch::expression
