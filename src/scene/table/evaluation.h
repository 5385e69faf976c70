// Works out the numbers that a description leaves open: expressions and keyframes, for one copy at one moment.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "scene/table/datum.h"
#include "scene/table/moment.h"
#include "scene/yaml/mistake.h"

namespace isomarch::table {

// Evaluates a number, a vector or a colour, and checks it against its type. `bindings` may be null outside all loops
// and shapes with `params`. Throws yaml::Mistake.
Quantity evaluate(const Datum& datum, Bindings* bindings, Moment& moment);
Quantity evaluate(const Variable& variable, Bindings* bindings, Moment& moment);

// Of an `either` of numbers, vectors and colours, returns the alternative that takes a quantity of this size, or else
// the first. Any other type is returned as it is.
const Type& alternative_of_size(const Type& type, int size);

// Calls `report` for each key that cannot follow the one before it. `pairs` are the data that the keys came from.
void check_keys(std::span<const Keyframe> keys, Items pairs, const Range& range,
                const std::function<void(const yaml::Node&, const std::string& cause)>& report);

// Returns an ending for a message, such as " (where i = 3) (at time 2)". It may be empty.
std::string circumstances(const Bindings* bindings, const Moment& moment);

// Makes a mistake at an offset into a scalar's text. If the source spells that text otherwise, as with escapes, the
// mistake is at the scalar's start.
yaml::Mistake mistake_within(const yaml::Node& scalar, size_t offset, std::string_view cause);

}  // namespace isomarch::table
