// Setting text in a TrueType or OpenType font. HarfBuzz chooses and places the glyphs, and gives their outlines.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "drawing/font_catalog.h"
#include "drawing/region.h"

struct hb_font_t;

namespace isomarch {

enum class TextAlign { left, center, right };

class Font {
 public:
  // Throws InputError if the file is not a font.
  explicit Font(const FontFile& file);

  // The em is 1, and the first baseline is y = 0. Each line starts, is centred or ends at x = 0. Throws InputError for
  // a character that the font lacks.
  Region set(std::string_view text, TextAlign align) const;

 private:
  void set_line(std::string_view line, double baseline, TextAlign align, std::vector<Region>& glyphs) const;
  const Region& glyph(unsigned id) const;

  std::string name_;
  std::shared_ptr<hb_font_t> font_;
  double unit_ = 1;  // of the font's coordinates, in ems
  mutable std::mutex mutex_;
  mutable std::map<unsigned, Region> glyphs_;
};

}  // namespace isomarch
