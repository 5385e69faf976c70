#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfInputFile.h>
#include <ImfOutputFile.h>
#include <ImfRgbaFile.h>

#include "image/files/picture_writer.h"
#include "image/pictures.h"

namespace isomarch::picture_tests {
namespace {

using Channels = std::map<std::string, float>;

Imf::FrameBuffer buffer_over(Channels& channels, const Imf::Header& header) {
  Imf::FrameBuffer buffer;
  for (auto& [name, value] : channels) buffer.insert(name, Imf::Slice::Make(Imf::FLOAT, &value, header.dataWindow()));
  return buffer;
}

TEST(Exr, HoldsAlphaAndLayersAsFiniteFloats) {
  const Folder folder;
  write_picture(folder / "a.exr",
                {1, 1, {{1e5f}, {NAN}, {0.25f}, {0.5f}}, {{"depth", {{INFINITY}}}, {"motion", {{-3}, {4}}}}});
  Imf::InputFile file((folder / "a.exr").c_str());
  Channels channels;
  for (auto i = file.header().channels().begin(); i != file.header().channels().end(); ++i) channels[i.name()] = -1;
  file.setFrameBuffer(buffer_over(channels, file.header()));
  file.readPixels(0);
  EXPECT_EQ(
      channels,
      (Channels{
          {"R", 1e5f}, {"G", 0}, {"B", 0.25f}, {"A", 0.5f}, {"depth.Z", FLT_MAX}, {"motion.X", -3}, {"motion.Y", 4}}));
}

// The one pixel of a file whose window is away from the origin.
Pixel read_back(Channels channels) {
  const Folder folder;
  Imf::Header header(64, 64, Imath::Box2i({-5, 7}, {-5, 7}));
  for (const auto& channel : channels) header.channels().insert(channel.first, Imf::Channel(Imf::FLOAT));
  {
    Imf::OutputFile file((folder / "a.exr").c_str(), header);
    file.setFrameBuffer(buffer_over(channels, file.header()));
    file.writePixels(1);
  }
  return pixel_at(read_image(folder / "a.exr"), 0, 0);
}

TEST(Exr, FindsTheColorsWhateverTheChannelsAreCalled) {
  EXPECT_EQ(read_back({{"R", 1}, {"G", 2}, {"B", NAN}, {"A", 0.5f}}), (Pixel{2, 4, 0, 0.5}));
  EXPECT_EQ(read_back({{"Y", 3}, {"A", 1}}), (Pixel{3, 3, 3, 1}));
  EXPECT_EQ(read_back({{"height", 1e6f}}), (Pixel{1e6, 1e6, 1e6, 1}));
  EXPECT_EQ(read_back({{"a.Z", 9}, {"view.all.R", 1}, {"view.all.G", 2}, {"view.all.B", 3}}), (Pixel{1, 2, 3, 1}));
}

TEST(Exr, ChecksWhatAHeaderClaimsBeforeMemoryIsSetAside) {
  using namespace std::string_literals;
  const std::string start = "\x76\x2F\x31\x01\x02\0\0\0"s;
  EXPECT_THAT([&] { decode(start + "a\0int\0\x05\0\0\0....\0\0"s); }, fails_with<InputError>("header is damaged"));
  EXPECT_THAT([&] { decode(start + "channels\0\0\xFF\xFF\xFF\x7F"s); }, fails_with<InputError>("cut short"));
  EXPECT_THAT([&] { decode(start + "tiles\0tiledesc\0\x09\0\0\0\0\0\0\x10\x01\0\0\0\0\0"s); },
              fails_with<InputError>("limit"));
}

TEST(Exr, PutsLuminanceAndChromaTogether) {
  const Folder folder;
  const Imf::Rgba color(0.8f, 0.4f, 0.2f);
  {
    Imf::RgbaOutputFile file((folder / "a.exr").c_str(), 4, 4, Imf::WRITE_YC);
    file.setFrameBuffer(&color, 0, 0);
    file.writePixels(4);
  }
  EXPECT_THAT(pixel_at(read_image(folder / "a.exr"), 2, 3),
              testing::Pointwise(testing::DoubleNear(0.02), Pixel{0.8, 0.4, 0.2, 1}));
}

TEST_F(PublicPictures, ExrFilesMatchTheLibrarysOwnRgbaReader) {
  for (const char* name :
       {"scanline_half_piz.exr", "tiled_half_zip.exr", "scanline_float_zip.exr", "scanline_float_piz.exr"}) {
    const Image image = read_image(data / "textures" / name);
    Imf::RgbaInputFile file((data / "textures" / name).c_str());
    ASSERT_EQ(file.dataWindow(), Imath::Box2i({0, 0}, {image.width - 1, image.height - 1}));
    std::vector<Imf::Rgba> halves(image.pixel_count());
    file.setFrameBuffer(halves.data(), 1, image.width);
    file.readPixels(0, image.height - 1);
    for (size_t i = 0; i < halves.size(); i += 7) {
      const Pixel pixel = pixel_at(image, i % image.width, i / image.width);
      const std::array<float, 3> expected{halves[i].r, halves[i].g, halves[i].b};
      for (int channel = 0; channel < 3; channel++) {
        ASSERT_NEAR(pixel[channel] * pixel[3], expected[channel], 1e-3 * (1 + std::abs(expected[channel]))) << name;
      }
    }
  }
}

}  // namespace
}  // namespace isomarch::picture_tests
