// Whole planes on lanes, for the built-in denoiser. A read beyond the frame's edge gives the nearest pixel.
#pragma once

#include <tbb/parallel_for.h>

#include <algorithm>

#include "image/frame.h"
#include "math/vector.lanes.h"
#include "post/rows.lanes.h"

ISOMARCH_LANES_BEGIN

// The size of all the planes. (x, y) is always the first of a vector of pixels in a row.
struct PlaneGrid {
  int width, height;

  Plane blank() const { return Plane(static_cast<size_t>(width) * height); }

  HWY_INLINE Float read(const Plane& plane, int x, int y) const {
    return load_in_row(&plane[static_cast<size_t>(std::clamp(y, 0, height - 1)) * width], width, x);
  }
  // Three planes in a row, as one vector.
  HWY_INLINE Vec3 read(const std::vector<Plane>& planes, int first, int x, int y) const {
    return {read(planes[first], x, y), read(planes[first + 1], x, y), read(planes[first + 2], x, y)};
  }
  HWY_INLINE void write(Float value, Plane& plane, int x, int y) const {
    store_in_row(value, &plane[static_cast<size_t>(y) * width], width, x);
  }
  HWY_INLINE Mask holds(int x, int y) const {
    const Int column = lane_index() + x;
    return every_lane(y >= 0 && y < height) & (column >= 0) & (column < width);
  }

  // Calls visit(x, y) for each vector of pixels, on TBB's threads.
  template <class Visit>
  void for_each(const Visit& visit) const {
    tbb::parallel_for(0, height, [&](int y) HWY_ATTR {
      for (int x = 0; x < width; x += kLanes) visit(x, y);
    });
  }

  template <class Formula>
  Plane plane_of(const Formula& formula) const {
    Plane plane = blank();
    for_each([&](int x, int y) HWY_ATTR { write(formula(x, y), plane, x, y); });
    return plane;
  }

  // The mean over the square window around each pixel.
  Plane box_mean(const Plane& plane, int radius) const {
    const auto along = [&](const Plane& from, int dx, int dy) HWY_ATTR {
      return plane_of([&](int x, int y) HWY_ATTR {
        Float sum = 0.0f;
        for (int i = -radius; i <= radius; i++) sum += read(from, x + i * dx, y + i * dy);
        return sum * (1 / static_cast<float>(2 * radius + 1));
      });
    };
    return along(along(plane, 1, 0), 0, 1);
  }
};

ISOMARCH_LANES_END
