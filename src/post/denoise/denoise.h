// Removes the noise of random sampling from a frame, with the help of a layer that the film records beside the colours.
#pragma once

#include <string_view>

#include "image/frame.h"
#include "math/isa.h"

namespace isomarch {

enum class Denoiser { none, built_in, oidn };

// The planes of the layer that a denoiser reads. Each variance is that of the pixel's mean, summed over the channels.
struct NoiseLayer {
  static constexpr std::string_view kName = "noise";

  // The guides, of three planes each: means over the samples.
  static constexpr int kAlbedo = 0;
  static constexpr int kNormal = 3;
  // The colour's variance, from the spread of its samples. It is steady, but too high for stratified samples.
  static constexpr int kVariance = 6;
  // Variances from the difference between two halves of the samples. They are right on average, but erratic.
  static constexpr int kColorError = 7;
  static constexpr int kAlbedoError = 8;
  static constexpr int kNormalError = 9;
  static constexpr int kPlanes = 10;

  // The variance of a pixel that has one sample.
  static constexpr float kUnknown = -1;
};

// The rectangle to render and denoise so that `region` comes out as it does in the whole picture.
Rectangle with_denoise_margin(Denoiser denoiser, const Rectangle& region, int picture_width, int picture_height);

// Changes the colour planes, alpha too, on TBB's threads. Unless `denoiser` is none, the frame needs a noise layer.
void denoise(Denoiser denoiser, Frame& frame, Isa isa = best_isa());

}  // namespace isomarch
