#include "batch/output/variant.h"

#include "batch/output/output_name.h"

namespace isomarch {

std::string Variant::default_stem() const {
  std::string stem(kScenePlaceholder);
  for (const Setting& setting : settings) {
    if (setting.is_swept) stem += "_{" + setting.name + "}";
  }
  return stem;
}

std::string Variant::label() const {
  std::string text;
  for (const Setting& setting : settings) {
    if (setting.is_swept) text += (text.empty() ? "" : ", ") + setting.name + "=" + setting.value;
  }
  return text;
}

}  // namespace isomarch
