// What builders share: across all of a scene's frames, and while one frame's world is being built.
#pragma once

#include <any>
#include <filesystem>
#include <map>
#include <mutex>
#include <set>
#include <string>
#include <utility>

#include "world/world.h"

namespace isomarch::table {

struct Datum;

using Results = std::map<std::pair<const Datum*, std::string>, std::any>;

struct Lasting {
  std::mutex mutex;
  Results results;
  std::set<std::filesystem::path> files;
  double frames_per_second = 1;
};

struct Moment {
  Lasting& lasting;
  double seconds = 0;
  World world;
  Results results;
  bool was_consulted = false;  // whether what is being built now has depended on this moment
};

}  // namespace isomarch::table
