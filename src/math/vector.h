// Plain vectors and matrices: double precision while a scene is built, single precision in what the kernels read.
#pragma once

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/mat3x3.hpp>
#include <glm/matrix.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <limits>
#include <numbers>

namespace isomarch {

using glm::dmat3;
using glm::dvec2;
using glm::dvec3;
using glm::mat3;
using glm::vec2;
using glm::vec3;
using glm::vec4;

inline constexpr float kPi = std::numbers::pi_v<float>;
inline constexpr float kInfinity = std::numeric_limits<float>::infinity();

constexpr double radians(double degrees) { return degrees * (std::numbers::pi / 180); }

inline double largest(const dvec3& v) { return glm::max(v.x, glm::max(v.y, v.z)); }
inline double smallest(const dvec3& v) { return glm::min(v.x, glm::min(v.y, v.z)); }

}  // namespace isomarch
