// A variant is a scene with one choice of values for its parameters. A sweep makes a family of them.
#pragma once

#include <string>
#include <vector>

namespace isomarch {

// A parameter's value, as the command line gives it.
struct Setting {
  std::string name, value;
  bool is_swept = false;
};

struct Variant {
  std::vector<std::string> overrides;  // all that Scene::load needs, the settings included
  std::vector<Setting> settings;
  int index = 0, count = 1;  // its place in the family

  // The start of an output's pattern if the user gives none, such as "{scene}_{width}".
  std::string default_stem() const;
  // What tells it from the rest of the family, such as "width=80, holes=3". Empty if nothing is swept.
  std::string label() const;
};

}  // namespace isomarch
