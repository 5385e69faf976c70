#include "glsl/backend/x86_writer.h"

#include <asmjit/x86.h>

#include <cstddef>
#include <map>
#include <stdexcept>

namespace isomarch::glsl {
namespace {

namespace x86 = asmjit::x86;
using asmjit::Imm;
using asmjit::InstId;
using asmjit::Operand;
namespace Inst = x86::Inst;

// These registers are callee-saved, so they survive the call that reads a texture.
constexpr x86::Gpq kPoints = x86::rbx;
constexpr x86::Gpq kConstants = x86::r12;
constexpr x86::Gpq kContext = x86::r13;
constexpr x86::Gpq kFuel = x86::r14;

// Immediates, from Intel's Software Developer's Manual, volume 2.
enum Predicate { kEqual = 0, kUnordered = 3, kLess = 17, kLessEqual = 18 };
enum Rounding { kNearest = 8, kDown = 9, kUp = 10, kTowardZero = 11 };
enum Range { kLeast = 4, kGreatest = 5 };
enum TruthTable { kFirstChooses = 0xca, kSecondChoosesFirst = 0xe2, kSecondChoosesThird = 0xb8 };

// The two orders of operands of a fused multiply-add that are used here.
struct Fused {
  InstId into_factor;  // x = x * z + y
  InstId into_addend;  // x = y * z + x
};

class Writer : asmjit::ErrorHandler {
 public:
  Writer(const Tape& tape, const X86Layout& layout, X86ChannelReader reader, asmjit::CodeHolder& holder)
      : tape_(tape), layout_(layout), reader_(reader), out_(&holder) {
    out_.setErrorHandler(this);
  }

  void write() {
    for (const Step& step : tape_.steps) {
      if (step.op == Op::guard || step.op == Op::repeat) labels_.try_emplace(step.immediate, out_.newLabel());
    }
    open_frame();
    for (uint32_t i = 0; i <= tape_.steps.size(); i++) {
      if (const auto label = labels_.find(i); label != labels_.end()) out_.bind(label->second);
      if (i < tape_.steps.size()) write_step(tape_.steps[i]);
    }
    out_.mov(x86::eax, -1);
    close_frame();
  }

 private:
  void handleError(asmjit::Error /*error*/, const char* message, asmjit::BaseEmitter* /*origin*/) override {
    throw std::logic_error(message);
  }

  bool wide() const { return layout_.vector_length == 16; }
  int vector_bytes() const { return layout_.vector_length * static_cast<int>(sizeof(float)); }
  x86::Vec vector_register(int index) const { return wide() ? x86::Vec(x86::zmm(index)) : x86::Vec(x86::ymm(index)); }
  x86::Vec scratch(int index) const { return vector_register(index); }

  // The frame holds the memory slots, then a Fetch for each vector, then room to save the registers during a call.
  int fetch_offset(int vector) const {
    const int slots = static_cast<int>(tape_.memory_slots) * layout_.vectors * vector_bytes();
    return (slots + 63) / 64 * 64 + vector * static_cast<int>(sizeof(Fetch));
  }
  int saved_offset(int index) const { return fetch_offset(layout_.vectors) + index * vector_bytes(); }

  void open_frame() {
    finish_ = out_.newLabel();
    for (const x86::Gpq& saved : {kPoints, kConstants, kContext, kFuel, x86::rbp}) out_.push(saved);
    out_.mov(x86::rbp, x86::rsp);
    out_.sub(x86::rsp, saved_offset(layout_.registers()));
    out_.and_(x86::rsp, -64);
    out_.mov(kPoints, x86::rdi);
    out_.mov(kContext, x86::rsi);
    out_.mov(kConstants, Imm(tape_.constants.data()));
    out_.mov(kFuel, kLoopFuel);
  }

  void close_frame() {
    out_.bind(finish_);
    out_.mov(x86::rsp, x86::rbp);
    for (const x86::Gpq& saved : {x86::rbp, kFuel, kContext, kConstants, kPoints}) out_.pop(saved);
    out_.vzeroupper();
    out_.ret();
  }

  Operand operand(Home home, int vector) const {
    const int index = static_cast<int>(home.index);
    if (home.kind == Home::Kind::constant)
      return x86::ptr(kConstants, index * static_cast<int>(sizeof(Tape::Constant)));
    const int own = index * layout_.vectors + vector;
    if (home.kind == Home::Kind::memory) return x86::ptr(x86::rsp, own * vector_bytes());
    return vector_register(layout_.scratch_registers() + own);
  }

  Operand in_register(const Operand& value, int scratch_index) {
    if (value.isReg()) return value;
    out_.emit(Inst::kIdVmovaps, scratch(scratch_index), value);
    return scratch(scratch_index);
  }

  void move(const Operand& to, const Operand& from) {
    if (to != from) out_.emit(Inst::kIdVmovaps, to, to.isReg() ? from : in_register(from, 0));
  }

  void write_step(const Step& step) {
    if (step.op == Op::guard) {
      test_any(step.operands[0]);
      out_.jz(labels_.at(step.immediate));
    } else if (step.op == Op::repeat) {
      write_repeat(step);
    } else if (step.op == Op::fetch) {
      write_fetch(step);
    } else {
      for (int vector = 0; vector < layout_.vectors; vector++) write_for_vector(step, vector);
    }
  }

  void write_for_vector(const Step& step, int vector) {
    const Operand result = operand(step.result, vector);
    const Operand a = operand(step.operands[0], vector);
    const auto packet_row = [&](size_t offset) {
      const size_t row = offset + step.immediate * sizeof(float[kPacketSize]);
      return x86::ptr(kPoints, static_cast<int>(row) + vector * vector_bytes());
    };
    switch (step.op) {
      case Op::copy: move(result, a); break;
      case Op::input: move(result, packet_row(offsetof(Packet, point))); break;
      case Op::output: move(packet_row(offsetof(Packet, result)), a); break;
      case Op::fetched: move(result, fetch_row(vector, offsetof(Fetch, color), step.immediate)); break;
      default:
        const Operand target = result.isReg() ? result : scratch(0);
        compute(step, target, a, operand(step.operands[1], vector), operand(step.operands[2], vector));
        move(result, target);
    }
  }

  // Emits an arithmetic step. The destination `to` is a register: an operand's, a free one, or scratch register 0.
  void compute(const Step& step, const Operand& to, const Operand& a, const Operand& b, const Operand& c) {
    const auto binary = [&](InstId id) { out_.emit(id, to, in_register(a, 0), b); };
    const auto rounded = [&](Rounding way) {
      out_.emit(wide() ? Inst::kIdVrndscaleps : Inst::kIdVroundps, to, a, way);
    };
    switch (step.op) {
      case Op::add: binary(Inst::kIdVaddps); break;
      case Op::subtract: binary(Inst::kIdVsubps); break;
      case Op::multiply: binary(Inst::kIdVmulps); break;
      case Op::divide: binary(Inst::kIdVdivps); break;
      case Op::multiply_add: fused({Inst::kIdVfmadd132ps, Inst::kIdVfmadd231ps}, to, a, b, c); break;
      case Op::multiply_subtract: fused({Inst::kIdVfmsub132ps, Inst::kIdVfmsub231ps}, to, a, b, c); break;
      case Op::subtract_product: fused({Inst::kIdVfnmadd132ps, Inst::kIdVfnmadd231ps}, to, a, b, c); break;
      case Op::min:
      case Op::max: extreme(step, to, a, b); break;
      case Op::sqrt: out_.emit(Inst::kIdVsqrtps, to, a); break;
      case Op::floor: rounded(kDown); break;
      case Op::ceil: rounded(kUp); break;
      case Op::trunc: rounded(kTowardZero); break;
      case Op::round: rounded(kNearest); break;
      case Op::less: compare(Inst::kIdVcmpps, to, a, b, Imm(kLess)); break;
      case Op::less_equal: compare(Inst::kIdVcmpps, to, a, b, Imm(kLessEqual)); break;
      case Op::equal: compare(Inst::kIdVcmpps, to, a, b, Imm(kEqual)); break;
      case Op::less_int: compare(Inst::kIdVpcmpgtd, to, b, a, {}); break;
      case Op::equal_int: compare(Inst::kIdVpcmpeqd, to, a, b, {}); break;
      case Op::to_int: out_.emit(Inst::kIdVcvttps2dq, to, a); break;
      case Op::to_float: out_.emit(Inst::kIdVcvtdq2ps, to, a); break;
      case Op::add_int: binary(Inst::kIdVpaddd); break;
      case Op::subtract_int: binary(Inst::kIdVpsubd); break;
      case Op::multiply_int: binary(Inst::kIdVpmulld); break;
      case Op::min_int: binary(Inst::kIdVpminsd); break;
      case Op::max_int: binary(Inst::kIdVpmaxsd); break;
      case Op::shift_left: binary(Inst::kIdVpsllvd); break;
      case Op::shift_right: binary(Inst::kIdVpsravd); break;
      case Op::shift_in_zeros: binary(Inst::kIdVpsrlvd); break;
      case Op::bit_and: binary(Inst::kIdVandps); break;
      case Op::bit_or: binary(Inst::kIdVorps); break;
      case Op::bit_xor: binary(Inst::kIdVxorps); break;
      case Op::and_not: binary(Inst::kIdVandnps); break;
      case Op::select: choose(to, a, b, c); break;
      case Op::look_up: gather(to, a, step.immediate); break;
      default: throw std::logic_error("a step has no machine code");
    }
  }

  void fused(Fused forms, const Operand& to, Operand a, Operand b, const Operand& c) {
    if (to == b || (to != a && !a.isReg())) std::swap(a, b);
    if (to == a && to != c) {
      out_.emit(forms.into_factor, to, in_register(c, 1), b);
    } else {
      move(to, c);
      out_.emit(forms.into_addend, to, in_register(a, 1), b);
    }
  }

  void extreme(const Step& step, const Operand& to, const Operand& a, const Operand& b) {
    const InstId plain = step.op == Op::min ? Inst::kIdVminps : Inst::kIdVmaxps;  // gives b if either is a NaN
    const Operand first = in_register(a, 0);
    if (step.operands[1].kind == Home::Kind::constant) {
      out_.emit(plain, to, first, b);
    } else if (wide()) {
      out_.emit(Inst::kIdVrangeps, to, first, b, step.op == Op::min ? kLeast : kGreatest);
    } else {
      const Operand second = in_register(b, 1);
      out_.emit(Inst::kIdVcmpps, scratch(2), second, second, kUnordered);
      out_.emit(plain, scratch(1), first, second);
      out_.emit(Inst::kIdVblendvps, to, scratch(1), first, scratch(2));
    }
  }

  void compare(InstId id, const Operand& to, const Operand& a, const Operand& b, const Operand& predicate) {
    out_.emit(id, wide() ? x86::k1 : to, in_register(a, 0), b, predicate);
    if (wide()) out_.emit(Inst::kIdVpmovm2d, to, x86::k1);
  }

  void choose(const Operand& to, const Operand& mask, const Operand& yes, const Operand& no) {
    if (!wide()) {
      out_.emit(Inst::kIdVblendvps, to, in_register(no, 0), yes, in_register(mask, 1));
    } else if (to == yes) {
      out_.emit(Inst::kIdVpternlogd, to, in_register(mask, 1), no, kSecondChoosesFirst);
    } else if (to == no) {
      out_.emit(Inst::kIdVpternlogd, to, in_register(mask, 1), yes, kSecondChoosesThird);
    } else {
      move(to, mask);
      out_.emit(Inst::kIdVpternlogd, to, in_register(yes, 1), no, kFirstChooses);
    }
  }

  // A gather's target, indices and mask must all be different registers.
  void gather(const Operand& to, const Operand& indices, uint32_t table) {
    move(scratch(1), indices);
    out_.mov(x86::rax, Imm(tape_.tables.data() + table));
    const x86::Mem entries = x86::ptr(x86::rax, scratch(1), 2);
    if (wide()) {
      out_.kxnorw(x86::k1, x86::k1, x86::k1);
      out_.k(x86::k1).emit(Inst::kIdVgatherdps, to, entries);
    } else {
      out_.emit(Inst::kIdVpcmpeqd, scratch(2), scratch(2), scratch(2));
      out_.emit(Inst::kIdVgatherdps, to, entries, scratch(2));
    }
  }

  // Sets the zero flag when the mask is false in every lane.
  void test_any(Home mask) {
    Operand all = in_register(operand(mask, 0), 0);
    for (int vector = 1; vector < layout_.vectors; vector++) {
      out_.emit(Inst::kIdVorps, scratch(0), all, operand(mask, vector));
      all = scratch(0);
    }
    if (wide()) {
      out_.emit(Inst::kIdVpmovd2m, x86::k1, all);
      out_.kortestw(x86::k1, x86::k1);
    } else {
      out_.emit(Inst::kIdVtestps, all, all);
    }
  }

  void write_repeat(const Step& step) {
    const Loop& loop = tape_.loops[step.loop];
    const asmjit::Label done = out_.newLabel();
    test_any(step.operands[0]);
    out_.jz(done);
    out_.sub(kFuel, loop.cost);
    out_.cmp(kFuel, loop.least_fuel);
    out_.jge(labels_.at(step.immediate));
    out_.mov(x86::eax, step.loop);
    out_.jmp(finish_);
    out_.bind(done);
  }

  x86::Mem fetch_row(int vector, size_t field, size_t row) const {
    return x86::ptr(x86::rsp, fetch_offset(vector) + static_cast<int>(field + row * sizeof(float[Fetch::kMostLanes])));
  }

  void write_fetch(const Step& step) {
    for (int vector = 0; vector < layout_.vectors; vector++) {
      for (size_t axis = 0; axis < 3; axis++) {
        move(fetch_row(vector, offsetof(Fetch, coordinate), axis), operand(step.operands[axis], vector));
      }
      move(fetch_row(vector, offsetof(Fetch, level), 0), operand(step.operands[3], vector));
    }
    for (int i = 0; i < layout_.registers(); i++) move(x86::ptr(x86::rsp, saved_offset(i)), vector_register(i));
    out_.vzeroupper();
    for (int vector = 0; vector < layout_.vectors; vector++) {
      out_.mov(x86::rdi, kContext);
      out_.mov(x86::esi, step.immediate);
      out_.lea(x86::rdx, fetch_row(vector, 0, 0));
      out_.mov(x86::rax, Imm(reinterpret_cast<uintptr_t>(reader_)));
      out_.call(x86::rax);
    }
    for (int i = 0; i < layout_.registers(); i++) move(vector_register(i), x86::ptr(x86::rsp, saved_offset(i)));
  }

  const Tape& tape_;
  X86Layout layout_;
  X86ChannelReader reader_;
  x86::Assembler out_;
  asmjit::Label finish_;
  std::map<uint32_t, asmjit::Label> labels_;  // by step
};

}  // namespace

void write_x86(const Tape& tape, const X86Layout& layout, X86ChannelReader reader, asmjit::CodeHolder& holder) {
  Writer(tape, layout, reader, holder).write();
}

}  // namespace isomarch::glsl
