// The small languages within SVG's attributes. Each parser throws InputError, which says where in the text it stopped.
#pragma once

#include <string_view>
#include <vector>

#include "drawing/path.h"

namespace isomarch {

Path parse_path_data(std::string_view text);
PlaneMap parse_transform(std::string_view text);
std::vector<double> parse_numbers(std::string_view text);
// In user units, of which there are 96 to the inch. A percentage is of `whole`.
double parse_length(std::string_view text, double whole);

// Without the white space around it.
std::string_view without_blanks(std::string_view text);

}  // namespace isomarch
