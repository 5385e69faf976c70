// The SIMD types. A Float, an Int or a Mask is one hardware vector, whose elements are called lanes. Code that uses
// them reads like scalar code in GLSL.
//
// Only *.lanes.cpp and *.lanes.h files include this. They put their code between ISOMARCH_LANES_BEGIN and
// ISOMARCH_LANES_END, after all includes. There, a lambda needs HWY_ATTR after its parameters; a lane value can be
// neither static nor a default member initialiser, and does not go by value through the standard library.
//
// The field's formulas are compiled a second time with ISOMARCH_PRECISE defined, for close-ups. A Float's lanes are
// then doubles, there are half as many of them, there is no Int, and the code is in the inner namespace `precise`.
#pragma once

#include <hwy/highway.h>

#include <bit>
#include <cstdint>
#include <numbers>

#include "math/isa.h"

#ifdef ISOMARCH_PRECISE
#define ISOMARCH_LANES_NAMESPACE isomarch::ISOMARCH_ISA::precise
#else
#define ISOMARCH_LANES_NAMESPACE isomarch::ISOMARCH_ISA
#endif

#define ISOMARCH_LANES_BEGIN \
  HWY_BEFORE_NAMESPACE();    \
  namespace ISOMARCH_LANES_NAMESPACE {
#define ISOMARCH_LANES_END \
  }                        \
  HWY_AFTER_NAMESPACE();

ISOMARCH_LANES_BEGIN

// Real is what one lane of a Float holds. A formula uses it for any number that it derives from its parameters, if
// rounding that number would open a seam in the surface.
#ifdef ISOMARCH_PRECISE
using Real = double;
inline constexpr Real kPi = std::numbers::pi;
#else
using Real = float;
#endif
inline constexpr bool kPrecise = sizeof(Real) > sizeof(float);

namespace hn = hwy::HWY_NAMESPACE;
using FloatTag = hn::ScalableTag<Real>;

inline constexpr int kLanes = static_cast<int>(hn::MaxLanes(FloatTag()));

struct Mask {
  hn::Mask<FloatTag> raw;
};

struct Float {
  hn::Vec<FloatTag> raw;
  Float() = default;
  HWY_INLINE Float(hn::Vec<FloatTag> vector) : raw(vector) {}
  HWY_INLINE Float(Real value) : raw(hn::Set(FloatTag(), value)) {}
  Float(int) = delete;  // write 1.0f: a bare 1 is an Int
#ifndef ISOMARCH_PRECISE
  Float(double) = delete;
#endif
};

// Masks.
HWY_INLINE Mask operator&(Mask a, Mask b) { return {hn::And(a.raw, b.raw)}; }
HWY_INLINE Mask operator|(Mask a, Mask b) { return {hn::Or(a.raw, b.raw)}; }
HWY_INLINE Mask operator^(Mask a, Mask b) { return {hn::Xor(a.raw, b.raw)}; }
HWY_INLINE Mask operator!(Mask a) { return {hn::Not(a.raw)}; }
HWY_INLINE Mask& operator&=(Mask& a, Mask b) { return a = a & b; }
HWY_INLINE Mask& operator|=(Mask& a, Mask b) { return a = a | b; }
HWY_INLINE bool any(Mask a) { return !hn::AllFalse(FloatTag(), a.raw); }
HWY_INLINE bool all(Mask a) { return hn::AllTrue(FloatTag(), a.raw); }
HWY_INLINE int count(Mask a) { return static_cast<int>(hn::CountTrue(FloatTag(), a.raw)); }
HWY_INLINE Mask first_lanes(int n) { return {hn::FirstN(FloatTag(), n < 0 ? 0 : n > kLanes ? kLanes : n)}; }
HWY_INLINE Mask every_lane(bool value = true) { return first_lanes(value ? kLanes : 0); }

// Lane i is bit i.
HWY_INLINE uint32_t to_bits(Mask a) {
  uint8_t bytes[8] = {};
  hn::StoreMaskBits(FloatTag(), a.raw, bytes);
  return kLanes > 8 ? bytes[0] | static_cast<uint32_t>(bytes[1]) << 8U : bytes[0];
}
HWY_INLINE Mask from_bits(uint64_t bits) {
  bits &= (uint64_t{1} << kLanes) - 1;
  const uint8_t bytes[8] = {static_cast<uint8_t>(bits), static_cast<uint8_t>(bits >> 8U)};
  return {hn::LoadMaskBits(FloatTag(), bytes)};
}

// Floats. What min and max make of a NaN depends on the instruction set.
HWY_INLINE Float operator+(Float a, Float b) { return hn::Add(a.raw, b.raw); }
HWY_INLINE Float operator-(Float a, Float b) { return hn::Sub(a.raw, b.raw); }
HWY_INLINE Float operator*(Float a, Float b) { return hn::Mul(a.raw, b.raw); }
HWY_INLINE Float operator/(Float a, Float b) { return hn::Div(a.raw, b.raw); }
HWY_INLINE Float operator-(Float a) { return hn::Neg(a.raw); }
HWY_INLINE Float& operator+=(Float& a, Float b) { return a = a + b; }
HWY_INLINE Float& operator-=(Float& a, Float b) { return a = a - b; }
HWY_INLINE Float& operator*=(Float& a, Float b) { return a = a * b; }
HWY_INLINE Float& operator/=(Float& a, Float b) { return a = a / b; }
HWY_INLINE Mask operator<(Float a, Float b) { return {hn::Lt(a.raw, b.raw)}; }
HWY_INLINE Mask operator<=(Float a, Float b) { return {hn::Le(a.raw, b.raw)}; }
HWY_INLINE Mask operator>(Float a, Float b) { return b < a; }
HWY_INLINE Mask operator>=(Float a, Float b) { return b <= a; }
HWY_INLINE Mask operator==(Float a, Float b) { return {hn::Eq(a.raw, b.raw)}; }
HWY_INLINE Mask operator!=(Float a, Float b) { return !(a == b); }
HWY_INLINE Float select(Mask m, Float yes, Float no) { return hn::IfThenElse(m.raw, yes.raw, no.raw); }
HWY_INLINE Float abs(Float a) { return hn::Abs(a.raw); }
HWY_INLINE Float sqrt(Float a) { return hn::Sqrt(a.raw); }
HWY_INLINE Float floor(Float a) { return hn::Floor(a.raw); }
HWY_INLINE Float ceil(Float a) { return hn::Ceil(a.raw); }
HWY_INLINE Float trunc(Float a) { return hn::Trunc(a.raw); }
HWY_INLINE Float round(Float a) { return hn::Round(a.raw); }  // ties go to the even number
HWY_INLINE Float copysign(Float magnitude, Float sign) { return hn::CopySign(magnitude.raw, sign.raw); }
HWY_INLINE Float fma(Float a, Float b, Float c) { return hn::MulAdd(a.raw, b.raw, c.raw); }
HWY_INLINE Float min(Float a, Float b) { return kLanes > 1 ? Float(hn::Min(a.raw, b.raw)) : select(a < b, a, b); }
HWY_INLINE Float max(Float a, Float b) { return kLanes > 1 ? Float(hn::Max(a.raw, b.raw)) : select(a > b, a, b); }
HWY_INLINE Mask is_finite(Float a) { return abs(a) <= 3.4028234e38f; }
HWY_INLINE Float square(Float a) { return a * a; }
HWY_INLINE Float fract(Float a) { return a - floor(a); }
HWY_INLINE Float clamp(Float a, Float low, Float high) { return min(max(a, low), high); }
HWY_INLINE Float saturate(Float a) { return clamp(a, 0.0f, 1.0f); }
HWY_INLINE Float mix(Float a, Float b, Float amount) { return fma(b - a, amount, a); }
HWY_INLINE Float smoothstep(Float x) {
  const Float s = saturate(x);
  return s * s * (3.0f - 2.0f * s);
}
HWY_INLINE Float smoothstep(Float low, Float high, Float x) { return smoothstep((x - low) / (high - low)); }

// Memory, at any alignment.
HWY_INLINE Float load(const Real* from) { return hn::LoadU(FloatTag(), from); }
HWY_INLINE void store(Float a, Real* to) { hn::StoreU(a.raw, FloatTag(), to); }

#ifndef ISOMARCH_PRECISE

using IntTag = hn::RebindToSigned<FloatTag>;
using UnsignedTag = hn::RebindToUnsigned<FloatTag>;

// 32 bits, signed. Arithmetic wraps.
struct Int {
  hn::Vec<IntTag> raw;
  Int() = default;
  HWY_INLINE Int(hn::Vec<IntTag> vector) : raw(vector) {}
  HWY_INLINE Int(int32_t value) : raw(hn::Set(IntTag(), value)) {}
  HWY_INLINE Int(uint32_t value) : Int(static_cast<int32_t>(value)) {}
  Int(float) = delete;
  Int(double) = delete;
};

HWY_INLINE hn::Vec<UnsignedTag> as_unsigned(Int a) { return hn::BitCast(UnsignedTag(), a.raw); }
HWY_INLINE Int as_signed(hn::Vec<UnsignedTag> a) { return hn::BitCast(IntTag(), a); }
HWY_INLINE Int operator+(Int a, Int b) { return as_signed(hn::Add(as_unsigned(a), as_unsigned(b))); }
HWY_INLINE Int operator-(Int a, Int b) { return as_signed(hn::Sub(as_unsigned(a), as_unsigned(b))); }
HWY_INLINE Int operator*(Int a, Int b) { return as_signed(hn::Mul(as_unsigned(a), as_unsigned(b))); }
HWY_INLINE Int operator&(Int a, Int b) { return hn::And(a.raw, b.raw); }
HWY_INLINE Int operator|(Int a, Int b) { return hn::Or(a.raw, b.raw); }
HWY_INLINE Int operator^(Int a, Int b) { return hn::Xor(a.raw, b.raw); }
HWY_INLINE Int operator<<(Int a, int bits) { return as_signed(hn::ShiftLeftSame(as_unsigned(a), bits)); }
HWY_INLINE Int operator>>(Int a, int bits) { return hn::ShiftRightSame(a.raw, bits); }
HWY_INLINE Int shift_in_zeros(Int a, int bits) { return as_signed(hn::ShiftRightSame(as_unsigned(a), bits)); }
HWY_INLINE Int& operator+=(Int& a, Int b) { return a = a + b; }
HWY_INLINE Mask operator<(Int a, Int b) { return {hn::RebindMask(FloatTag(), hn::Lt(a.raw, b.raw))}; }
HWY_INLINE Mask operator==(Int a, Int b) { return {hn::RebindMask(FloatTag(), hn::Eq(a.raw, b.raw))}; }
HWY_INLINE Mask operator>(Int a, Int b) { return b < a; }
HWY_INLINE Mask operator<=(Int a, Int b) { return !(b < a); }
HWY_INLINE Mask operator>=(Int a, Int b) { return !(a < b); }
HWY_INLINE Mask operator!=(Int a, Int b) { return !(a == b); }
HWY_INLINE Int select(Mask m, Int yes, Int no) {
  return hn::IfThenElse(hn::RebindMask(IntTag(), m.raw), yes.raw, no.raw);
}
HWY_INLINE Int min(Int a, Int b) { return hn::Min(a.raw, b.raw); }
HWY_INLINE Int max(Int a, Int b) { return hn::Max(a.raw, b.raw); }
HWY_INLINE Int clamp(Int a, Int low, Int high) { return min(max(a, low), high); }

// Conversions. to_int rounds toward zero and saturates.
HWY_INLINE Int to_int(Float a) { return hn::ConvertTo(IntTag(), a.raw); }
HWY_INLINE Float to_float(Int a) { return hn::ConvertTo(FloatTag(), a.raw); }
HWY_INLINE Int float_bits(Float a) { return hn::BitCast(IntTag(), a.raw); }
HWY_INLINE Float float_from_bits(Int a) { return hn::BitCast(FloatTag(), a.raw); }
HWY_INLINE Int lane_index() { return hn::Iota(IntTag(), 0); }

// Ints in memory, and gathers.
HWY_INLINE Int load(const int32_t* from) { return hn::LoadU(IntTag(), from); }
HWY_INLINE void store(Int a, int32_t* to) { hn::StoreU(a.raw, IntTag(), to); }
HWY_INLINE Float gather(const float* base, Int index) { return hn::GatherIndex(FloatTag(), base, index.raw); }
HWY_INLINE Int gather(const int32_t* base, Int index) { return hn::GatherIndex(IntTag(), base, index.raw); }

// Across the lanes.
HWY_INLINE Float permuted(Float a, Int from) {
  return hn::TableLookupLanes(a.raw, hn::IndicesFromVec(FloatTag(), from.raw));
}
HWY_INLINE float first_lane(Float a) { return hn::GetLane(a.raw); }
HWY_INLINE int32_t first_lane(Int a) { return hn::GetLane(a.raw); }
HWY_INLINE float greatest_lane(Float a) { return hn::GetLane(hn::MaxOfLanes(FloatTag(), a.raw)); }
HWY_INLINE float sum_of_lanes(Float a) { return hn::GetLane(hn::SumOfLanes(FloatTag(), a.raw)); }

#endif  // ISOMARCH_PRECISE

// compress() writes the chosen lanes side by side. It may overwrite a whole vector's worth of memory.
// expand() puts them back, given the mask's bits. It may read as much, and leaves the other lanes of `to` as they are.
#if HWY_TARGET == HWY_AVX2 && !defined(ISOMARCH_PRECISE)
// For each mask, the numbers of its lanes in order. Highway 1.0.3 has such a table too, but GCC copies that one to the
// stack for every call.
struct Compressions {
  uint8_t lanes[1U << kLanes][kLanes]{};
  uint8_t ranks[1U << kLanes][kLanes]{};  // the other way round: each of the mask's lanes' place in that order

  constexpr Compressions() {
    for (unsigned mask = 0; mask < 1U << kLanes; mask++) {
      uint8_t next = 0;
      for (uint8_t lane = 0; lane < kLanes; lane++) {
        ranks[mask][lane] = next;
        if ((mask >> lane & 1U) != 0) lanes[mask][next++] = lane;
      }
    }
  }
};
inline constexpr Compressions kCompressions;

HWY_INLINE void compress(Float a, Mask keep, Real* to) {
  const auto from = hn::LoadU(hn::Rebind<uint8_t, IntTag>(), kCompressions.lanes[to_bits(keep)]);
  store(permuted(a, hn::PromoteTo(IntTag(), from)), to);
}

HWY_INLINE void expand(const Real* from, uint32_t chosen, Real* to) {
  const auto ranks = hn::LoadU(hn::Rebind<uint8_t, IntTag>(), kCompressions.ranks[chosen]);
  store(select(from_bits(chosen), permuted(load(from), hn::PromoteTo(IntTag(), ranks)), load(to)), to);
}
#else
HWY_INLINE void compress(Float a, Mask keep, Real* to) { store(Float(hn::Compress(a.raw, keep.raw)), to); }

HWY_INLINE void expand(const Real* from, uint32_t chosen, Real* to) {
  for (; chosen != 0; chosen &= chosen - 1) to[std::countr_zero(chosen)] = *from++;
}
#endif

ISOMARCH_LANES_END
