#include "field/compile/lever.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace isomarch {

double lever_about_y(const Instruction* node, const int* size) {
  constexpr double kUnknown = std::numeric_limits<double>::infinity();
  double lever = 0;
  if (std::holds_alternative<Csg>(node->form)) {
    for (int child = 1; child < *size; child += size[child])
      lever = std::max(lever, lever_about_y(node + child, size + child));
    return lever;
  }
  const mat3 frame_from_local = glm::inverse(node->local_from_frame.linear);
  const vec3 centre = frame_from_local * -node->local_from_frame.offset;
  const double offset = std::hypot(centre.x, centre.z);
  if (primitive_in<Sphere>(*node) != nullptr) return offset;
  if (node->fenced || std::hypot(frame_from_local[1].x, frame_from_local[1].z) > 1e-6f * node->scale) return kUnknown;
  if (primitive_in<Cylinder>(*node) != nullptr || primitive_in<Cone>(*node) != nullptr ||
      primitive_in<Torus>(*node) != nullptr || modifier_in<Revolve>(*node) != nullptr) {
    return offset;
  }
  const bool keeps_lever = modifier_in<Ring>(*node) != nullptr || modifier_in<Mirror>(*node) != nullptr ||
                           modifier_in<Offset>(*node) != nullptr || modifier_in<Shell>(*node) != nullptr;
  return keeps_lever ? offset + node->scale * lever_about_y(node + 1, size + 1) : kUnknown;
}

}  // namespace isomarch
