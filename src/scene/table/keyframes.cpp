#include "scene/table/keyframes.h"

#include <algorithm>
#include <cmath>

namespace isomarch::table {
namespace {

using glm::dvec4;

// Returns the Catmull-Rom tangent at a key: the slope of the chord between its neighbours, or to its only neighbour at
// an end. The slope is scaled by `span`, the duration of the segment being interpolated, so it cannot overflow.
dvec4 tangent(std::span<const Keyframe> keys, size_t index, double span) {
  const Keyframe& before = keys[index > 0 ? index - 1 : 0];
  const Keyframe& after = keys[std::min(index + 1, keys.size() - 1)];
  return (after.value - before.value) * (span / (after.seconds - before.seconds));
}

// A spline may overshoot its keys, so this clamps it to the range. Where the range excludes its end, the value is
// clamped halfway between that end and the nearer key.
double kept_in(const Range& range, double value, double from, double to) {
  const double least = std::min(from, to);
  const double most = std::max(from, to);
  double low = range.above_low ? (range.low + least) / 2 : range.low;
  double high = range.below_high ? (range.high + most) / 2 : range.high;
  if (range.nonzero && least > 0) low = least / 2;
  if (range.nonzero && most < 0) high = most / 2;
  const double kept = std::max(low, std::min(value, high));
  return range.whole ? std::round(kept) : kept;
}

// A key cannot have keys of its own, though an expression in it may change with time.
Type unkeyed(Type type) {
  type.keyframes = type.allows_auto = false;
  for (Type& part : type.parts) part = unkeyed(part);
  return type;
}

}  // namespace

dvec4 Keyframes::at(double seconds, const Range& range) const {
  const size_t next = std::ranges::upper_bound(keys, seconds, {}, &Keyframe::seconds) - keys.begin();
  if (next == 0) return keys.front().value;
  if (next == keys.size()) return keys.back().value;
  const Keyframe& from = keys[next - 1];
  const Keyframe& to = keys[next];
  const double span = to.seconds - from.seconds;
  const double s = (seconds - from.seconds) / span;
  dvec4 value = from.value + (to.value - from.value) * (ease == Ease::linear ? s : s * s * (3 - 2 * s));
  if (ease == Ease::spline)
    value += s * (1 - s) * ((1 - s) * tangent(keys, next - 1, span) - s * tangent(keys, next, span));
  for (int i = 0; i < 4; i++) value[i] = kept_in(range, value[i], from.value[i], to.value[i]);
  return value;
}

Parameters keyframe_parameters(const Type& value) {
  return {{"keys", list(tuple({fixed(number()), unkeyed(value)}), 1), kRequired,
           "Pairs of a time in seconds and a value, in rising order of time."},
          {"ease",
           choice<Keyframes::Ease>({{"linear", Keyframes::Ease::linear},
                                    {"smooth", Keyframes::Ease::smooth},
                                    {"spline", Keyframes::Ease::spline}}),
           "linear", "`smooth` comes to rest at each key; `spline` (Catmull-Rom) passes through without a kink."}};
}

}  // namespace isomarch::table
