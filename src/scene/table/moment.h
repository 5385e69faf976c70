// The state that builders share. Value::remember caches what they build in one of the two structs below.
#pragma once

#include <any>
#include <atomic>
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

// State that lasts for all of a scene's frames, including the results that do not depend on the time.
struct Lasting {
  std::mutex mutex;
  Results results;
  std::set<std::filesystem::path> files;
  double frames_per_second = 1;
  std::atomic<bool> reads_time = false;  // some builder has asked for the time
};

// State for building the world at one time, including the results that are valid only for that world.
struct Moment {
  Lasting& lasting;
  double seconds = 0;
  World world;
  Results results;
  bool was_consulted = false;  // set when the object being built turns out to depend on this Moment
};

}  // namespace isomarch::table
