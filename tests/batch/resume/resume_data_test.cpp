// Tile files and stamps.
#include <gtest/gtest.h>

#include <fstream>
#include <sstream>

#include "batch/resume/stamp.h"
#include "batch/resume/tile_file.h"
#include "batch/resume/tile_journal.h"
#include "image/pictures.h"
#include "io/error.h"
#include "io/output_file.h"

namespace isomarch {
namespace {

const Digest kKey = Digest().add("a scene");
const Digest kOtherKey = Digest().add("another");
const std::vector<float> kValues{1, 2, 3, 4, 5, 6};

std::string two_tiles() {
  std::ostringstream file;
  write_tile_header(file, kKey);
  write_tile(file, {0, 0, 2, 1}, kValues);
  write_tile(file, {64, 0, 1, 2}, kValues);
  return file.str();
}

int readable_tiles(const std::string& bytes, const Digest& key = kKey, size_t planes = 3) {
  std::istringstream file(bytes);
  int count = 0;
  for (const TileEntry& entry : list_tiles(file, key)) {
    if (const auto values = read_tile(file, entry, planes)) {
      EXPECT_EQ(*values, kValues);
      count++;
    }
  }
  return count;
}

TEST(Digest, TellsWhereOneValueEndsAndTheNextBegins) {
  EXPECT_NE(Digest().add("ab").add("c").value(), Digest().add("a").add("bc").value());
  EXPECT_NE(Digest().add("a").add("").value(), Digest().add("a").value());
}

TEST(TileFile, ServesOnlyItsOwnKeyVersionAndPlanes) {
  EXPECT_EQ(readable_tiles(two_tiles()), 2);
  EXPECT_EQ(readable_tiles(two_tiles(), kOtherKey), 0);
  EXPECT_EQ(readable_tiles(two_tiles(), kKey, 4), 0);
  EXPECT_EQ(readable_tiles(two_tiles().replace(0, 16, "isomarch tiles 2")), 0);
}

TEST(TileFile, CutAnywhereKeepsItsWholeRecords) {
  const std::string whole = two_tiles();
  const size_t first_end = whole.size() - sizeof(TileRecord) - kValues.size() * sizeof(float);
  for (size_t length = 0; length < whole.size(); length++) {
    EXPECT_EQ(readable_tiles(whole.substr(0, length)), length < first_end ? 0 : 1) << length;
  }
}

TEST(TileFile, NoticesAnyFlippedBit) {
  for (size_t bit = 0; bit < 8 * two_tiles().size(); bit++) {
    std::string damaged = two_tiles();
    damaged[bit / 8] = static_cast<char>(damaged[bit / 8] ^ (1 << bit % 8));
    EXPECT_LT(readable_tiles(damaged), 2) << bit;
  }
}

// Each value tells its plane and its place in the picture.
Frame numbered_frame(const Rectangle& region) {
  Frame frame{region.width, region.height, {Plane()}, {{"depth", {Plane()}}}};
  for (int y = region.y; y < region.y + region.height; y++) {
    for (int x = region.x; x < region.x + region.width; x++) {
      frame.color[0].push_back(static_cast<float>(1000 * y + x));
      frame.layers[0].planes[0].push_back(-frame.color[0].back());
    }
  }
  return frame;
}

TEST(TileJournal, GivesAnyPartOfAKeptTileToAnotherRegion) {
  const picture_tests::Folder folder;
  const Rectangle wide{0, 60, 128, 68};
  const Rectangle tile{64, 64, 64, 64};
  TileJournal first(folder / "tiles", kKey, TileJournal::Keeping::everything);
  first.keep({64, 64, 64, 3}, wide, numbered_frame(wide));
  first.keep(tile, wide, numbered_frame(wide));
  first.keep({64, 60, 64, 4}, wide, numbered_frame(wide));

  TileJournal second(folder / "tiles", kKey, TileJournal::Keeping::while_cheap);
  second.find_earlier_tiles();
  EXPECT_EQ(second.share_found(wide), 0.5);
  const Rectangle part{70, 80, 5, 7};
  Frame frame = numbered_frame({0, 0, part.width, part.height});
  ASSERT_TRUE(second.restore(part, part, frame));
  EXPECT_EQ(frame.color, numbered_frame(part).color);
  EXPECT_EQ(frame.layers[0].planes, numbered_frame(part).layers[0].planes);
  const Rectangle more_than_kept{70, 57, 5, 7};
  EXPECT_FALSE(second.restore(more_than_kept, more_than_kept, frame));
}

TEST(TileJournal, ABandThatCannotBeKeptIsAnError) {
  const Rectangle tile{0, 0, 1, 1};
  TileJournal journal("/dev/null/tiles", kKey, TileJournal::Keeping::everything);
  EXPECT_THROW(journal.keep(tile, tile, numbered_frame(tile)), OutputError);
}

TEST(Stamp, HoldsOnlyForItsKeyAndContents) {
  const picture_tests::Folder folder;
  OutputFile file(folder / "a.png");
  file.write("pixels");
  put_stamp(file.draft_path(), folder / "a.png", kKey, true);
  EXPECT_FALSE(has_stamp(folder / "a.png", kKey));
  file.commit();
  EXPECT_TRUE(has_stamp(folder / "a.png", kKey));
  EXPECT_FALSE(has_stamp(folder / "a.png", kOtherKey));
  std::ofstream(folder / "a.png") << "pixelz";
  EXPECT_FALSE(has_stamp(folder / "a.png", kKey));
}

TEST(Stamp, GoesInAFileWhereThereAreNoAttributes) {
  // A device takes no attributes, and reads as empty.
  const picture_tests::Folder folder;
  write_file(folder / "a.png", "");
  put_stamp("/dev/null", folder / "a.png", kKey, false);
  EXPECT_FALSE(std::filesystem::exists(folder / ".isomarch-stamps"));
  put_stamp("/dev/null", folder / "a.png", kKey, true);
  EXPECT_TRUE(has_stamp(folder / "a.png", kKey));
  remove_stamp(folder / "a.png");
  EXPECT_FALSE(has_stamp(folder / "a.png", kKey));
}

}  // namespace
}  // namespace isomarch
