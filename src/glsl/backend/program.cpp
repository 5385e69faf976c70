#include "glsl/backend/program.h"

#include <fmt/core.h>

#include <mutex>

#include "glsl/backend/interpreter.h"
#include "glsl/backend/machine_code.h"
#include "io/error.h"
#include "io/limits.h"

namespace isomarch::glsl {
namespace {

constexpr size_t kMostIsas = 4;
// Interleaving two vectors hides most of the latency. With four, each has too few registers, and the code is no faster.
constexpr int kGroup = 2;

}  // namespace

struct Program::Forms {
  // Machine code for one instruction set, made when it is first run.
  struct Native {
    std::once_flag made;
    int vector_length = 0;
    std::unique_ptr<MachineCode> for_group, for_one;
  };

  Code code;
  Tape tape;
  std::array<Native, kMostIsas> native;
};

Program::Program(Code code, const std::string& place) : forms_(std::make_shared<Forms>()) {
  forms_->tape = make_tape(code, 0);
  forms_->code = std::move(code);
  if (forms_->tape.memory_slots > limits::kShaderLiveValues) {
    throw InputError(fmt::format("{}: the function keeps {} numbers at once for each point; the limit is {}", place,
                                 forms_->tape.memory_slots, limits::kShaderLiveValues));
  }
}

size_t Program::size() const { return forms_->tape.steps.size(); }

void Program::interpret(Isa isa, Packet& packet, int count, const ChannelReader& channels) const {
  ISOMARCH_DISPATCH(isa, interpret_glsl)(forms_->tape, packet, count, channels);
}

void Program::run(Isa isa, Packet& packet, int count, const ChannelReader& channels) const {
  Forms::Native& native = forms_->native.at(static_cast<size_t>(isa));
  std::call_once(native.made, [&] {
    native.vector_length = ISOMARCH_DISPATCH(isa, glsl_vector_length)();
    native.for_group = MachineCode::generate(forms_->code, native.vector_length, kGroup);
    native.for_one = MachineCode::generate(forms_->code, native.vector_length, 1);
  });
  if (!native.for_group || !native.for_one) {
    interpret(isa, packet, count, channels);
    return;
  }
  const int group_length = kGroup * native.vector_length;
  int first = 0;
  for (; first + group_length <= count; first += group_length) native.for_group->run(packet, first, channels);
  for (; first < count; first += native.vector_length) native.for_one->run(packet, first, channels);
}

}  // namespace isomarch::glsl
