#include "batch/resume/tile_journal.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <random>

#include "io/error.h"
#include "render/renderer.h"

namespace isomarch {
namespace {

namespace fs = std::filesystem;

constexpr double kSecondsNotWorthKeeping = 0.5;
constexpr double kCheapBytesPerSecond = 30e6;
constexpr std::string_view kExtension = ".tiles";

std::pair<int, int> cell_of(const Rectangle& part) { return {part.x / kTileSize, part.y / kTileSize}; }

// Returns the index of the part's leftmost pixel in row y, within a plane that holds the pixels of `whole`.
size_t row_offset(const Rectangle& part, int y, const Rectangle& whole) {
  return static_cast<size_t>(y - whole.y) * whole.width + (part.x - whole.x);
}

std::vector<fs::path> tile_files(const fs::path& folder) {
  std::vector<fs::path> files;
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, absent)) {
    if (entry.path().extension() == kExtension && entry.is_regular_file(absent)) files.push_back(entry.path());
  }
  return files;
}

}  // namespace

TileJournal::TileJournal(fs::path folder, const Digest& key, Keeping keeping)
    : folder_(std::move(folder)), key_(key), keeping_(keeping) {}

void TileJournal::find_earlier_tiles() {
  for (const fs::path& file : tile_files(folder_)) {
    std::ifstream stream(file, std::ios::binary);
    for (const TileEntry& entry : list_tiles(stream, key_)) {
      // A tile may be recorded twice: its edge as the margin for one band's post filter, and all of it for the next
      // band. Keep the larger record.
      Place& place = earlier_[cell_of(entry.record.tile)];
      if (entry.record.values > place.entry.record.values) place = {file, entry};
    }
  }
}

double TileJournal::share_found(const Rectangle& area) const {
  int64_t pixels = 0;
  for (const auto& [cell, place] : earlier_) pixels += pixels_in(overlap(place.entry.record.tile, area));
  return static_cast<double>(pixels) / static_cast<double>(pixels_in(area));
}

bool TileJournal::restore(const Rectangle& part, const Rectangle& region, Frame& frame) {
  const auto found = earlier_.find(cell_of(part));
  if (found == earlier_.end()) return false;
  const auto& [file, entry] = found->second;
  const Rectangle& tile = entry.record.tile;
  if (pixels_in(overlap(part, tile)) < pixels_in(part)) return false;

  const std::vector<Plane*> planes = planes_of(frame);
  std::ifstream stream(file, std::ios::binary);
  const std::optional<std::vector<float>> values = read_tile(stream, entry, planes.size());
  if (!values) return false;
  const float* source = values->data();
  for (Plane* plane : planes) {
    for (int y = part.y; y < part.y + part.height; y++) {
      std::copy_n(source + row_offset(part, y, tile), part.width, plane->data() + row_offset(part, y, region));
    }
    source += pixels_in(tile);
  }
  tiles_restored_++;
  return true;
}

void TileJournal::keep(const Rectangle& part, const Rectangle& region, const Frame& frame) {
  const std::lock_guard lock(mutex_);
  const double seconds = clock_.seconds();
  const bool cheap = seconds > kSecondsNotWorthKeeping && bytes_kept_ < seconds * kCheapBytesPerSecond;
  if (keeping_ == Keeping::while_cheap && (!cheap || own_file_.fail())) return;

  std::vector<float> values;
  for (const Plane* plane : planes_of(frame)) {
    for (int y = part.y; y < part.y + part.height; y++) {
      const float* row = plane->data() + row_offset(part, y, region);
      values.insert(values.end(), row, row + part.width);
    }
  }
  if (own_path_.empty()) start_own_file();
  write_tile(own_file_, part, values);
  bytes_kept_ += static_cast<double>(std::span(values).size_bytes());
  if (own_file_.flush()) return;
  if (keeping_ == Keeping::everything) {
    throw OutputError(fmt::format("cannot write {}: {}", own_path_.string(), std::generic_category().message(errno)));
  }
  // The disk may be full, so delete the journal to leave room for the picture itself.
  own_file_.close();
  std::error_code ignored;
  fs::remove(own_path_, ignored);
}

std::string TileJournal::file_prefix() const { return fmt::format("{:016x}-", key_.value()); }

void TileJournal::start_own_file() {
  // A failure here shows when the file is written.
  std::error_code ignored;
  fs::create_directories(folder_, ignored);
  for (const fs::path& file : tile_files(folder_)) {
    if (!file.filename().string().starts_with(file_prefix())) fs::remove(file, ignored);
  }
  std::random_device random;
  own_path_ = folder_ / fmt::format("{}{:08x}{:08x}{}", file_prefix(), random(), random(), kExtension);
  own_file_.open(own_path_, std::ios::binary);
  write_tile_header(own_file_, key_);
}

}  // namespace isomarch
