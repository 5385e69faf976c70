#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <csignal>

#include "each_isa.h"
#include "image/display/develop.h"
#include "image/files/picture_writer.h"
#include "image/pictures.h"
#include "io/limits.h"
#include "math/color.h"

namespace isomarch::picture_tests {
namespace {

using testing::ElementsAre;

constexpr const char* kNames[] = {"a.png", "a.jpg", "a.bmp", "a.tga", "a.exr", "a.hdr", "a.pfm"};

TEST(OutputFile, AppearsOnlyOnCommit) {
  const Folder folder;
  write_file(folder / "a", "old");
  fs::permissions(folder / "a", fs::perms::owner_read | fs::perms::owner_write);
  OutputFile(folder / "a").write("abandoned");
  OutputFile file(folder / "a");
  file.write("new");
  EXPECT_EQ(contents_of(folder / "a"), "old");
  file.commit();
  EXPECT_EQ(contents_of(folder / "a"), "new");
  EXPECT_EQ(fs::status(folder / "a").permissions(), fs::perms::owner_read | fs::perms::owner_write);
  EXPECT_THAT(folder.names(), ElementsAre("a"));
}

TEST(OutputFile, MakesFoldersAndTakesAnotherProgramsDraft) {
  const Folder folder;
  const fs::path target = folder / "x/y" / std::string(255, 'n');
  OutputFile file(target);
  std::ofstream(file.draft_path()) << "drafted";
  file.commit();
  EXPECT_EQ(contents_of(target), "drafted");
}

TEST(OutputFile, FindsABadTargetBeforehand) {
  const Folder folder;
  write_file(folder / "file", "");
  fs::create_symlink("loop", folder / "loop");
  EXPECT_THAT([&] { check_writable(folder.path()); }, fails_with<OutputError>("is a folder"));
  EXPECT_THAT([&] { check_writable(folder / "new/"); }, fails_with<OutputError>("is a folder"));
  EXPECT_THAT([&] { check_writable(folder / "file/a.png"); }, fails_with<OutputError>("file/a.png: Not a directory"));
  EXPECT_THAT([&] { check_writable(folder / "loop"); }, fails_with<OutputError>("symbolic links"));
  EXPECT_THAT([&] { check_writable(folder / "new" / std::string(300, 'n')); }, fails_with<OutputError>("too long"));
  check_writable(folder / "fine.png");
  EXPECT_FALSE(fs::exists(folder / "fine.png"));
}

TEST(OutputFile, KeepsLinksAndPipes) {
  const Folder folder;
  fs::create_symlink("real", folder / "link");
  write_file(folder / "link", "through");
  EXPECT_TRUE(fs::is_symlink(folder / "link"));
  EXPECT_EQ(contents_of(folder / "real"), "through");

  ASSERT_EQ(mkfifo((folder / "pipe").c_str(), 0600), 0);
  const int pipe = open((folder / "pipe").c_str(), O_RDONLY | O_NONBLOCK);
  write_file(folder / "pipe", "piped");
  char received[8] = {};
  EXPECT_EQ(read(pipe, received, 7), 5);
  EXPECT_STREQ(received, "piped");
  close(pipe);
  ASSERT_TRUE(fs::is_fifo(folder / "pipe"));

  if (fs::is_character_file("/dev/full")) {
    EXPECT_THAT([] { write_file("/dev/full", "x"); }, fails_with<OutputError>("No space left"));
  }
}

ISOMARCH_SUITE_ON_EACH_ISA(Develop);

TEST_P(Develop, GivesEveryCodeBackFromItsLinearValue) {
  for (const int bits : {8, 16}) {
    const int largest = (1 << bits) - 1;
    Plane values;
    for (int code = 0; code <= largest; code += bits == 8 ? 1 : 15) {
      for (const double off : {-0.4, 0.0, 0.4}) values.push_back(linear_from_srgb((code + off) / largest));
    }
    const Image image = develop(grey_row(values), Tonemap::clamp, bits, GetParam());
    for (int x = 0; x < image.width; x++) ASSERT_EQ(pixel_at(image, x, 0)[1], x / 3 * (bits == 8 ? 1 : 15));
  }
  EXPECT_EQ(pixel_at(develop(grey_row({0.5f}), Tonemap::clamp, 8, GetParam()), 0, 0), (Pixel{188, 188, 188, 255}));
}

TEST_P(Develop, ToneMapsRiseFromBlackToWhiteAndKeepGreyGrey) {
  Plane values{NAN, -kInfinity, -1, 0};
  for (int stop = -40; stop < 40; stop++) values.push_back(std::exp2(stop / 4.0f));
  values.insert(values.end(), {3e38f, kInfinity});
  for (const Tonemap tonemap : {Tonemap::clamp, Tonemap::reinhard, Tonemap::aces, Tonemap::agx}) {
    const Image image = develop(grey_row(values), tonemap, 8, GetParam());
    EXPECT_EQ(pixel_at(image, 3, 0)[0], 0);
    EXPECT_GE(pixel_at(image, image.width - 1, 0)[0], 254);
    for (int x = 1; x < image.width; x++) {
      EXPECT_GE(pixel_at(image, x, 0)[0], pixel_at(image, x - 1, 0)[0]);
      EXPECT_NEAR(pixel_at(image, x, 0)[0], pixel_at(image, x, 0)[2], 1);
    }
  }
}

TEST_P(Develop, ToneMapsPlaceMiddleGrey) {
  const auto shown = [&](Tonemap tonemap) {
    return linear_from_srgb(pixel_at(develop(grey_row({0.18f}), tonemap, 16, GetParam()), 0, 0)[1] / 65535);
  };
  EXPECT_NEAR(shown(Tonemap::reinhard), 0.18 / 1.18, 1e-4);
  EXPECT_NEAR(shown(Tonemap::aces), (0.3 * 0.3245786 - 0.000090537) / (0.3 * 0.7280697 + 0.238081), 1e-4);
  EXPECT_NEAR(std::pow(shown(Tonemap::agx), 1 / 2.2), 0.5, 0.005);  // the curve's pivot
}

TEST_P(Develop, TakesAlphaOutOfTheColors) {
  Frame frame = grey_row({0.125f, 0});
  frame.color.push_back({0.25f, 0});
  const Image image = develop(frame, Tonemap::clamp, 8, GetParam());
  EXPECT_TRUE(image.has_alpha);
  EXPECT_EQ(pixel_at(image, 0, 0), (Pixel{188, 188, 188, 64}));
  EXPECT_EQ(pixel_at(image, 1, 0), (Pixel{0, 0, 0, 0}));
}

TEST_P(Develop, MapsLayersForTheEye) {
  const auto shown = [&](const char* name, const Plane& values) {
    Layer layer{name};
    for (const float value : values) layer.planes.push_back({value});
    return pixel_at(develop_layer({1, 1}, layer, {vec3(1, 2, 3), 8}, 8, GetParam()), 0, 0);
  };
  const Pixel black{0, 0, 0, 255};
  EXPECT_EQ(shown("depth", {2}), (Pixel{51, 51, 51, 255}));
  EXPECT_EQ(shown("normal", {0.6f, 0, -1}), (Pixel{204, 128, 0, 255}));
  EXPECT_EQ(shown("albedo", {0.5f, 0, 1}), (Pixel{188, 0, 255, 255}));
  EXPECT_EQ(shown("position", {3, 2, 1}), (Pixel{191, 128, 64, 255}));
  EXPECT_EQ(shown("footprint", {0.5f}), (Pixel{191, 191, 191, 255}));
  EXPECT_EQ(shown("steps", {3}), (Pixel{51, 51, 51, 255}));
  EXPECT_EQ(shown("motion", {8, -8}), (Pixel{191, 64, 128, 255}));
  EXPECT_NE(shown("object", {0}), shown("object", {1}));
  EXPECT_NE(shown("object", {0}), black);
  EXPECT_EQ(shown("object", {-1}), black);
  EXPECT_EQ(shown("depth", {0}), black);
  EXPECT_EQ(shown("normal", {0, 0, 0}), black);
}

TEST_P(Develop, PngHoldsExactlyWhatWasDeveloped) {
  const Folder folder;
  for (const auto& [width, height] : {std::pair{1, 1}, {1001, 7}, {3, 500}, {301, 320}}) {
    for (const int bits : {8, 16}) {
      for (const int planes : {3, 4}) {
        const Frame frame = noisy_frame(width, height, planes);
        write_picture(folder / "a.png", frame, {.tonemap = Tonemap::aces, .bits = bits, .isa = GetParam()});
        const Image image = read_image(folder / "a.png");
        EXPECT_EQ(image.width, width);
        EXPECT_EQ(image.has_alpha, planes == 4);
        EXPECT_TRUE(image.samples == develop(frame, Tonemap::aces, bits, GetParam()).samples);
      }
    }
  }
}

Frame rows_of(const Frame& frame, int top, int height) {
  Frame band = frame;
  band.height = height;
  const auto cut = [&](std::vector<Plane>& planes) {
    for (Plane& plane : planes) plane = Plane(&plane[frame.index(0, top)], plane.data() + frame.index(0, top + height));
  };
  cut(band.color);
  for (Layer& layer : band.layers) cut(layer.planes);
  return band;
}

TEST(PictureWriter, BytesDependOnNeitherBandsNorThreads) {
  const tbb::global_control allow(tbb::global_control::max_allowed_parallelism, 7);
  Frame frame = noisy_frame(1001, 100);
  frame.layers.push_back({"depth", {frame.color[1]}});
  for (const char* name : kNames) {
    const Folder whole;
    tbb::task_arena(1).execute([&] { write_picture(whole / name, frame); });
    EXPECT_EQ(whole.names().size(), name == std::string("a.exr") ? 1 : 2);
    for (const int step : {1, 13, 64}) {
      const Folder banded;
      PictureWriter writer(banded / name, frame.width, frame.height);
      tbb::task_arena(7).execute([&] {
        for (int y = 0; y < frame.height; y += step) writer.add(rows_of(frame, y, std::min(step, frame.height - y)));
      });
      writer.finish();
      for (const std::string& file : whole.names())
        EXPECT_TRUE(contents_of(whole / file) == contents_of(banded / file)) << file;
    }
  }
}

TEST(PictureWriter, FloatFilesStayLinear) {
  const Folder folder;
  for (const int width : {5, 400}) {
    Frame frame = noisy_frame(width, 6);
    frame.color[0][0] = 1e6f;
    for (const auto& [name, tolerance] : {std::pair{"a.exr", 0.0}, {"a.pfm", 0.0}, {"a.hdr", 1 / 255.0}}) {
      write_picture(folder / name, frame, {.tonemap = Tonemap::aces});
      const Image image = read_image(folder / name);
      for (int i = 0; i < width * 6; i++) {
        const Pixel pixel = pixel_at(image, i % width, i / width);
        const double largest = std::max({pixel[0], pixel[1], pixel[2]});
        for (int channel = 0; channel < 3; channel++)
          ASSERT_NEAR(pixel[channel], frame.color[channel][i], tolerance * largest) << name;
      }
    }
  }
}

TEST(PictureWriter, WritesFiniteNumbersInTheStandardLayouts) {
  using namespace std::string_literals;
  const Folder folder;
  const Frame frame{1, 2, {{1, NAN}, {0.5f, kInfinity}, {0, -2}}};
  write_picture(folder / "a.pfm", frame);
  EXPECT_EQ(contents_of(folder / "a.pfm"),
            "PF\n1 2\n-1.0\n\0\0\0\0\xFF\xFF\x7F\x7F\0\0\0\xC0\0\0\x80\x3F\0\0\0\x3F\0\0\0\0"s);
  write_picture(folder / "a.hdr", frame);
  EXPECT_THAT(contents_of(folder / "a.hdr"), testing::EndsWith("\n\n-Y 2 +X 1\n\x80\x40\0\x81\0\xFF\0\xFF"s));
}

TEST(PictureWriter, JpegKeepsColorsOnePixelWideAndShowsTransparencyOverBlack) {
  const Folder folder;
  Frame frame{16, 16, {Plane(256), Plane(256), Plane(256), Plane(256, 0.5f)}};
  for (int i = 0; i < 256; i++) frame.color[i % 2 * 2][i] = 0.5f;
  write_picture(folder / "a.JPEG", frame);
  const Image image = read_image(folder / "a.JPEG");
  EXPECT_THAT(pixel_at(image, 4, 4), testing::Pointwise(testing::DoubleNear(8), Pixel{188, 0, 0, 255}));
  EXPECT_THAT(pixel_at(image, 5, 4), testing::Pointwise(testing::DoubleNear(8), Pixel{0, 0, 188, 255}));
}

TEST(PictureWriter, WritesBmpAndTgaInTheStandardLayouts) {
  using namespace std::string_literals;
  const Folder folder;
  const Frame red_over_blue{1, 2, {{1, 0}, {0, 0}, {0, 1}}};
  write_picture(folder / "a.bmp", red_over_blue);
  const std::string bmp = contents_of(folder / "a.bmp");
  EXPECT_EQ(bmp.substr(0, 6), "BM\x3E\0\0\0"s);        // 62 bytes in all
  EXPECT_EQ(bmp.substr(18, 8), "\1\0\0\0\2\0\0\0"s);   // 1 x 2
  EXPECT_EQ(bmp.substr(54), "\xFF\0\0\0\0\0\xFF\0"s);  // blue, green, red and padding, from the bottom up
  write_picture(folder / "a.tga", red_over_blue);
  EXPECT_EQ(contents_of(folder / "a.tga"), "\0\0\x0A\0\0\0\0\0\0\0\0\0\1\0\2\0\x18\x20"s + "\0\0\0\xFF\0\xFF\0\0"s);
}

TEST(PictureWriter, BmpAndTgaHoldExactlyWhatWasDeveloped) {
  const Folder folder;
  // Each amount of padding in a BMP's row, runs longer than a TGA's packet, and the longest sides.
  const std::vector<std::pair<int, int>> sizes{
      {1, 1}, {2, 5}, {3, 5}, {300, 7}, {limits::kPictureSide, 1}, {1, limits::kPictureSide}};
  for (const auto& [width, height] : sizes) {
    for (const int planes : {3, 4}) {
      const Frame frame = noisy_frame(width, height, planes);
      const Image expected = develop(frame, Tonemap::aces);
      for (const char* name : {"a.bmp", "a.TGA"}) {
        SCOPED_TRACE(testing::Message() << name << ", " << width << " x " << height << " x " << planes);
        write_picture(folder / name, frame, {.tonemap = Tonemap::aces});
        const Image image = read_image(folder / name, limits::kPictureSide);
        EXPECT_EQ(image.width, width);
        EXPECT_EQ(image.has_alpha, planes == 4);
        EXPECT_TRUE(image.samples == expected.samples);
      }
    }
  }
}

TEST(PictureWriter, RefusesBeforeAnyRowIsAdded) {
  const Folder folder;
  EXPECT_THAT([&] { PictureWriter(folder / "a.tiff", 1, 1); }, fails_with<InputError>("a.tiff"));
  EXPECT_THAT([&] { PictureWriter(folder / "a.jpg", 65501, 1); }, fails_with<InputError>("65500"));
  EXPECT_EQ(picture_format("x.y/A.PNG"), PictureFormat::png);
  EXPECT_EQ(layer_path("x/a.0001.jpg", "depth"), "x/a.0001.depth.png");
}

TEST(PictureWriter, ShowsEachFinishedDraftBeforeItIsPutInPlace) {
  const Folder folder;
  Frame frame = grey_row({1});
  frame.layers.push_back({"steps", {{1}}});
  std::map<fs::path, std::string> drafts;
  write_picture(folder / "a.jpg", frame, {.before_commit = [&](const OutputFile& file) {
                  const fs::path& target = file.target();
                  EXPECT_FALSE(fs::exists(target));
                  drafts[target] = contents_of(file.draft_path());
                }});
  EXPECT_EQ(drafts.size(), 2);
  for (const auto& [target, draft] : drafts) EXPECT_EQ(contents_of(target), draft);
}

// A limit on the size of files stands in for a full disk.
class SizeLimit {
 public:
  explicit SizeLimit(rlim_t bytes) : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit limit{bytes, before_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  ~SizeLimit() {
    setrlimit(RLIMIT_FSIZE, &before_);
    std::signal(SIGXFSZ, handler_);
  }

 private:
  sighandler_t handler_;
  rlimit before_{};
};

TEST(PictureWriter, AFullDiskLeavesTheEarlierPicture) {
  const Frame frame = noisy_frame(300, 300);
  for (const char* name : kNames) {
    const Folder folder;
    write_picture(folder / name, frame);
    const std::string earlier = contents_of(folder / name);
    for (const size_t room : {size_t{5}, earlier.size() / 2, earlier.size() - 1}) {
      const SizeLimit limit(room);
      EXPECT_THAT([&] { write_picture(folder / name, frame); }, fails_with<OutputError>(name));
    }
    EXPECT_THAT(folder.names(), ElementsAre(name));
    EXPECT_TRUE(contents_of(folder / name) == earlier);
  }
}

}  // namespace
}  // namespace isomarch::picture_tests
