#include "image/formats/png_stream.h"
#include "math/lanes.h"

ISOMARCH_LANES_BEGIN

void paeth_filter(const uint8_t* row, const uint8_t* above, size_t size, size_t pixel_size, uint8_t* filtered) {
  const hn::ScalableTag<int16_t> words;
  const hn::Rebind<uint8_t, decltype(words)> bytes;
  for (size_t i = 0; i < size; i += hn::Lanes(words)) {
    const auto widened = [&](const uint8_t* from) HWY_ATTR { return hn::PromoteTo(words, hn::LoadU(bytes, from + i)); };
    const auto left = widened(row - pixel_size);
    const auto up = widened(above);
    const auto corner = widened(above - pixel_size);
    // Whichever of the three is nearest to left + up - corner is the prediction.
    const auto off_left = hn::Abs(up - corner);
    const auto off_up = hn::Abs(left - corner);
    const auto off_corner = hn::Abs((up - corner) + (left - corner));
    const auto prediction =
        hn::IfThenElse(hn::Min(off_up, off_corner) < off_left, hn::IfThenElse(off_corner < off_up, corner, up), left);
    hn::StoreU(hn::DemoteTo(bytes, hn::And(widened(row) - prediction, hn::Set(words, 0xFF))), bytes, filtered + i);
  }
}

ISOMARCH_LANES_END
