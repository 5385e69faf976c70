// Downsampling an image to make the next mipmap level.
#pragma once

#include <array>
#include <functional>
#include <span>

#include "math/vector.h"
#include "texture/image/pyramid.h"

namespace isomarch {

// An image that is read a row at a time, on any thread, in linear light multiplied by alpha.
struct RowSource {
  int width = 0, height = 0;
  std::function<void(int y, std::span<vec4> row)> read;
};

using RowSink = std::function<void(int y, std::span<const vec4> row)>;

struct Reduction {
  MipFilter filter = MipFilter::kaiser;
  std::array<Wrap, 2> wrap{};
  vec4 least{0}, greatest{1};  // the range of the source's values
};

// Gives each row of the smaller image to the sink, on TBB's threads. Whatever the filter and the sizes, the mean is
// kept, a constant stays constant, and no value leaves least..greatest.
void reduce(const RowSource& source, int width, int height, const Reduction& how, const RowSink& sink);

// Maps any integer position along an axis to a texel's index, by the wrap mode. `border` gives the nearest texel.
int wrapped_index(int position, int size, Wrap wrap);

}  // namespace isomarch
