#include "image/layer_kind.h"

#include <stdexcept>
#include <string>

namespace isomarch {
namespace {

constexpr LayerType kLayerTypes[] = {
    {"depth", LayerKind::depth, {"Z"}},
    {"normal", LayerKind::normal, {"X", "Y", "Z"}},
    {"albedo", LayerKind::albedo, {"R", "G", "B"}},
    {"position", LayerKind::position, {"X", "Y", "Z"}},
    {"object", LayerKind::object, {"id"}},
    {"footprint", LayerKind::footprint, {"width"}},
    {"steps", LayerKind::steps, {"count"}},
    {"motion", LayerKind::motion, {"X", "Y"}},
};

}  // namespace

std::span<const LayerType> layer_types() { return kLayerTypes; }

const LayerType& layer_type(std::string_view name) {
  for (const LayerType& type : kLayerTypes) {
    if (type.name == name) return type;
  }
  throw std::invalid_argument("there is no layer called " + std::string(name));
}

}  // namespace isomarch
