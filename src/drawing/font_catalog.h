// Finding an installed font by its name, through fontconfig.
#pragma once

#include <filesystem>
#include <string_view>

namespace isomarch {

struct FontFile {
  std::filesystem::path path;
  unsigned index = 0;  // of the face within the file
};

// The name is a family's, as "DejaVu Sans", or has a style too, as "DejaVu Sans Bold". Case and spaces do not count.
// No other font stands in for a missing one, since the picture would then depend on the machine: that is an InputError.
FontFile find_installed_font(std::string_view name);

}  // namespace isomarch
