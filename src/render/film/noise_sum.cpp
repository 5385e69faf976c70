#include "render/film/noise_sum.h"

#include <algorithm>

namespace isomarch {

void NoiseSum::add(int half, const glm::dvec4& color, const vec3& albedo, const vec3& normal) {
  Half& sum = halves_[half];
  sum.color += color;
  sum.albedo += albedo;
  sum.normal += normal;
  sum.samples++;
  squares_ += glm::dot(color, color);
}

std::array<float, NoiseLayer::kPlanes> NoiseSum::planes() const {
  const Half& a = halves_[0];
  const Half& b = halves_[1];
  const double samples = a.samples + b.samples;
  std::array<float, NoiseLayer::kPlanes> planes{};
  for (int axis = 0; axis < 3; axis++) {
    planes[NoiseLayer::kAlbedo + axis] = static_cast<float>((a.albedo[axis] + b.albedo[axis]) / samples);
    planes[NoiseLayer::kNormal + axis] = static_cast<float>((a.normal[axis] + b.normal[axis]) / samples);
  }
  if (b.samples == 0) {
    planes[NoiseLayer::kVariance] = NoiseLayer::kUnknown;
    return planes;
  }

  const auto bounded = [](double variance) { return static_cast<float>(std::clamp(variance, 0.0, 1e30)); };
  // The variance of the mean, as the difference between the means of its halves estimates it.
  const auto between_halves = [&](const auto& sum_a, const auto& sum_b) {
    const auto difference = sum_a / a.samples - sum_b / b.samples;
    return bounded(glm::dot(difference, difference) * a.samples * b.samples / (samples * samples));
  };
  const glm::dvec4 color = a.color + b.color;
  planes[NoiseLayer::kVariance] = bounded((squares_ - glm::dot(color, color) / samples) / (samples * (samples - 1)));
  planes[NoiseLayer::kColorError] = between_halves(a.color, b.color);
  planes[NoiseLayer::kAlbedoError] = between_halves(a.albedo, b.albedo);
  planes[NoiseLayer::kNormalError] = between_halves(a.normal, b.normal);
  return planes;
}

}  // namespace isomarch
