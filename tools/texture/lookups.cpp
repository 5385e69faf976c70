// Look-ups a second and their error, on one thread: our image filters against OpenImageIO's anisotropic one, over the
// footprints of the floor in errors.py. Also each tiling's cost.
//
//   texture_lookups IMAGE
#include <OpenImageIO/imagebufalgo.h>
#include <OpenImageIO/texture.h>
#include <fmt/core.h>
#include <unistd.h>

#include <chrono>
#include <filesystem>

#include "floor_lookups.h"
#include "image/files/read_image.h"
#include "math/color.h"
#include "texture/image/pyramid.h"
#include "texture/lookup/definition.h"

namespace isomarch {
namespace {

constexpr int kWidth = 512;
constexpr int kHeight = 288;
constexpr size_t kCount = size_t{kWidth} * kHeight;

// Where a point of the picture, in pixels, meets the floor.
dvec2 floor_uv(double x, double y) {
  constexpr double kImageSize = 2;
  static const dvec3 kForward = glm::normalize(dvec3(2.3, -1, -2));
  static const dvec3 kRight = glm::normalize(glm::cross(kForward, dvec3(0, 1, 0)));
  static const double kPixel = 2 * std::tan(radians(18)) / kHeight;
  const dvec3 ray =
      kForward + (kRight * (x - kWidth / 2.0) + glm::cross(kForward, kRight) * (y - kHeight / 2.0)) * kPixel;
  return dvec2(ray.x, -ray.z) / (-ray.y * kImageSize);
}

// In the renderer's order, 8 x 8 pixels at a time.
dvec2 corner_of(size_t pixel) {
  const size_t block = pixel / 64;
  return {block % (kWidth / 8) * 8 + pixel % 8, block / (kWidth / 8) * 8 + pixel % 64 / 8};
}

FloorFootprints pixel_footprints() {
  FloorFootprints all;
  for (size_t i = 0; i < kCount; i++) {
    const dvec2 at = corner_of(i) + 0.5;
    const dvec2 uv = floor_uv(at.x, at.y);
    const dvec2 dx = floor_uv(at.x + 0.5, at.y) - floor_uv(at.x - 0.5, at.y);
    const dvec2 dy = floor_uv(at.x, at.y + 0.5) - floor_uv(at.x, at.y - 0.5);
    all.u.push_back(uv.x);
    all.v.push_back(uv.y);
    all.dudx.push_back(dx.x);
    all.dvdx.push_back(dx.y);
    all.dudy.push_back(dy.x);
    all.dvdy.push_back(dy.y);
  }
  return all;
}

ColorPlanes blank() { return {std::vector<float>(kCount), std::vector<float>(kCount), std::vector<float>(kCount)}; }

Paint paint_of(const Image& image, ImagePattern pattern) {
  pattern.origin = ImagePattern::Origin::top_left;
  pattern.pyramid = build_pyramid(image, {.structure = structure_for(pattern.minify)});
  return {.texture = make_texture({pattern})};
}

void look_up(const Paint& paint, const FloorFootprints& footprints, ColorPlanes& colors) {
  ISOMARCH_DISPATCH(best_isa(), look_up_floor)(paint, footprints, colors);
}

// 1024 unfiltered samples to a pixel, on a Fibonacci lattice.
ColorPlanes truth_of(const Image& image) {
  constexpr int kSamples = 1024;
  const Paint unfiltered = paint_of(image, {.minify = ImagePattern::Minify::none});
  ColorPlanes truth = blank();
  ColorPlanes colors = blank();
  FloorFootprints points = pixel_footprints();
  for (int i = 0; i < kSamples; i++) {
    const dvec2 within((i + 0.5) / kSamples, glm::fract(i * std::numbers::phi));
    for (size_t pixel = 0; pixel < kCount; pixel++) {
      const dvec2 at = corner_of(pixel) + within;
      const dvec2 uv = floor_uv(at.x, at.y);
      points.u[pixel] = uv.x;
      points.v[pixel] = uv.y;
    }
    look_up(unfiltered, points, colors);
    for (int c = 0; c < 3; c++) {
      for (size_t pixel = 0; pixel < kCount; pixel++) truth[c][pixel] += colors[c][pixel] / kSamples;
    }
  }
  return truth;
}

struct Result {
  double millions_a_second = 0;
  double error = 0;
};

template <class Run>
Result measure(const ColorPlanes& truth, const Run& run) {
  ColorPlanes colors = blank();
  Result result;
  for (int attempt = 0; attempt < 5; attempt++) {
    const auto start = std::chrono::steady_clock::now();
    run(colors);
    const std::chrono::duration<double, std::micro> time = std::chrono::steady_clock::now() - start;
    result.millions_a_second = std::max(result.millions_a_second, kCount / time.count());
  }
  for (int c = 0; c < 3; c++) {
    for (size_t i = 0; i < kCount; i++) result.error += std::pow(colors[c][i] - truth[c][i], 2);
  }
  result.error = std::sqrt(result.error / (3 * kCount));
  return result;
}

// OpenImageIO gets its own prepared form: tiled, mipmapped and already linear, in a cache that holds it all.
Result measure_peer(const Image& image, const FloorFootprints& at, const ColorPlanes& truth) {
  const auto& bytes = std::get<Image::Bytes>(image.samples);
  std::vector<float> linear;
  for (size_t i = 0; i < bytes.size(); i++) {
    if (i % Image::kChannels < 3) linear.push_back(linear_from_srgb(bytes[i] / 255.0));
  }
  const OIIO::ImageBuf buffer(OIIO::ImageSpec(image.width, image.height, 3, OIIO::TypeFloat), linear.data());
  const std::string file = std::filesystem::temp_directory_path() / fmt::format("texture_lookups_{}.tx", getpid());
  if (!OIIO::ImageBufAlgo::make_texture(OIIO::ImageBufAlgo::MakeTxTexture, buffer, file, OIIO::ImageSpec())) {
    throw std::runtime_error(OIIO::geterror());
  }
  OIIO::TextureSystem* system = OIIO::TextureSystem::create();
  system->attribute("max_memory_MB", 4096.0f);
  auto* thread = system->get_perthread_info();
  auto* handle = system->get_texture_handle(OIIO::ustring(file), thread);
  OIIO::TextureOpt options;
  options.swrap = options.twrap = OIIO::TextureOpt::WrapPeriodic;
  options.mipmode = OIIO::TextureOpt::MipModeAniso;
  options.interpmode = OIIO::TextureOpt::InterpBilinear;
  bool found = true;
  const Result result = measure(truth, [&](ColorPlanes& colors) {
    for (size_t i = 0; i < kCount; i++) {
      float color[4];
      found &= system->texture(handle, thread, options, at.u[i], at.v[i], at.dudx[i], at.dvdx[i], at.dudy[i],
                               at.dvdy[i], 3, color);
      for (int c = 0; c < 3; c++) colors[c][i] = color[c];
    }
  });
  std::filesystem::remove(file);
  if (!found) throw std::runtime_error(system->geterror());
  return result;
}

bool compare(const Image& image) {
  if (!std::holds_alternative<Image::Bytes>(image.samples)) throw std::runtime_error("the image must be 8-bit");
  const FloorFootprints footprints = pixel_footprints();
  const ColorPlanes truth = truth_of(image);
  const auto ours = [&](const ImagePattern& pattern) {
    const Paint paint = paint_of(image, pattern);
    return measure(truth, [&](ColorPlanes& colors) { look_up(paint, footprints, colors); });
  };
  const auto print_row = [](std::string_view name, const Result& result) {
    fmt::print("| {} | {:.1f} | {:.4f} |\n", name, result.millions_a_second, result.error);
  };
  const Result peer = measure_peer(image, footprints, truth);
  const Result usual = ours({});
  fmt::print("| filter | million look-ups a second | RMS error |\n|---|---|---|\n");
  print_row("OpenImageIO " OIIO_VERSION_STRING ", anisotropic", peer);
  print_row("`anisotropic`", usual);
  int index = 1;
  for (const char* name : {"`ewa`", "`trilinear`", "`ripmap`", "`summed_area`", "`none`"}) {
    print_row(name, ours({.minify = static_cast<ImagePattern::Minify>(index++)}));
  }
  fmt::print("\n| tiling | time over `plain` |\n|---|---|\n");
  index = 1;
  for (const char* name : {"offset", "voronoi", "virtual", "hex"}) {
    const Result tiled = ours({.tiling = static_cast<ImagePattern::Tiling>(index++)});
    fmt::print("| `{}` | {:.1f} |\n", name, usual.millions_a_second / tiled.millions_a_second);
  }
  const double ratio = usual.millions_a_second / peer.millions_a_second;
  fmt::print("\n{:.1f} times OpenImageIO's speed with {}; the goal is 3, at no more error.\n", ratio,
             isa_name(best_isa()));
  return ratio >= 3 && usual.error <= peer.error;
}

}  // namespace
}  // namespace isomarch

int main(int argc, char** argv) {
  try {
    if (argc != 2) throw std::runtime_error("usage: texture_lookups IMAGE");
    return isomarch::compare(isomarch::read_image(argv[1])) ? 0 : 1;
  } catch (const std::exception& error) {
    fputs((std::string(error.what()) + "\n").c_str(), stderr);
    return 2;
  }
}
