#include "field/primitives/primitives.h"

namespace isomarch {

std::optional<Primitive> stretched(const Primitive& primitive, const vec3& scale) {
  if (std::holds_alternative<HalfSpace>(primitive)) return primitive;
  if (const auto* sphere = std::get_if<Sphere>(&primitive)) return Ellipsoid{sphere->radius * scale};
  if (const auto* ellipsoid = std::get_if<Ellipsoid>(&primitive)) return Ellipsoid{ellipsoid->radii * scale};
  if (const auto* box = std::get_if<Cuboid>(&primitive); box != nullptr && box->round == 0) {
    return Cuboid{box->half_size * scale};
  }
  if (const auto* terrain = std::get_if<Terrain>(&primitive)) {
    return Terrain{terrain->map, terrain->height * scale.y, terrain->stretch * vec2(scale.x, scale.z)};
  }
  if (scale.x != scale.z) return std::nullopt;
  if (const auto* cylinder = std::get_if<Cylinder>(&primitive); cylinder != nullptr && cylinder->round == 0) {
    return Cylinder{cylinder->radius * scale.x, cylinder->half_height * scale.y};
  }
  if (const auto* cone = std::get_if<Cone>(&primitive)) {
    return Cone{cone->bottom_radius * scale.x, cone->top_radius * scale.x, cone->half_height * scale.y};
  }
  return std::nullopt;
}

bool is_costly(const Primitive& primitive) {
  const auto is_any = [&]<typename... Kinds>(Kinds... /*kinds*/) {
    return (std::holds_alternative<Kinds>(primitive) || ...);
  };
  return !is_any(HalfSpace{}, Sphere{}, Cuboid{}, Torus{}, Cylinder{}, Cone{}, Capsule{}, BoxFrame{}, ChainLink{});
}

bool has_hull(const Primitive& primitive) {
  return std::holds_alternative<Sphere>(primitive) || std::holds_alternative<Cuboid>(primitive) ||
         std::holds_alternative<Cylinder>(primitive) || std::holds_alternative<Capsule>(primitive) ||
         std::holds_alternative<Cone>(primitive) || std::holds_alternative<Ellipsoid>(primitive);
}

bool paints(const Primitive& primitive) {
  return std::visit(
      [](const auto& shape) {
        if constexpr (requires { shape.paints(); }) return shape.paints();
        return false;
      },
      primitive);
}

bool has_orbit(const Primitive& primitive) {
  return std::visit([]<typename Kind>(const Kind&) { return kHasOrbit<Kind>; }, primitive);
}

}  // namespace isomarch
