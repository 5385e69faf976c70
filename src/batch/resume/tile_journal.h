// The finished tiles of one picture, kept on disk so that an interrupted render can go on, and so that several
// processes can each render a band. Each process writes a file of its own, and reads those of all.
#pragma once

#include <atomic>
#include <filesystem>
#include <fstream>
#include <map>
#include <mutex>
#include <utility>

#include "batch/resume/tile_file.h"
#include "batch/system/stopwatch.h"
#include "render/film/tile_store.h"

namespace isomarch {

class TileJournal final : public TileStore {
 public:
  enum class Keeping {
    // Save tiles only while it costs little: not for a picture that finishes quickly, and no faster than a disk can
    // write. Write errors are ignored.
    while_cheap,
    // Save every tile, and throw OutputError if one cannot be written.
    everything,
  };

  // The folder is created when the first tile is saved. Any tile files in it that have another key are deleted then.
  TileJournal(std::filesystem::path folder, const Digest& key, Keeping keeping);

  // Lets restore() give the tiles that are in the folder now.
  void find_earlier_tiles();
  // Returns the fraction of this area that those tiles cover.
  double share_found(const Rectangle& area) const;

  bool restore(const Rectangle& part, const Rectangle& region, Frame& frame) override;
  void keep(const Rectangle& part, const Rectangle& region, const Frame& frame) override;

  int tiles_restored() const { return tiles_restored_; }

 private:
  struct Place {
    std::filesystem::path file;
    TileEntry entry;
  };

  std::string file_prefix() const;
  void start_own_file();

  const std::filesystem::path folder_;
  const Digest key_;
  const Keeping keeping_;
  const Stopwatch clock_;
  std::map<std::pair<int, int>, Place> earlier_;  // by the tile's column and row
  std::atomic<int> tiles_restored_ = 0;

  std::mutex mutex_;  // guards what follows
  std::filesystem::path own_path_;
  std::ofstream own_file_;
  double bytes_kept_ = 0;
};

}  // namespace isomarch
