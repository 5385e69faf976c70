// Some rays are to see only some of the solids. Each such subset is a tape of its own, which shares the whole tape's
// instructions. Where a subset holds everything, it is the whole tape.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "field/compile/tape.h"
#include "world/world.h"

namespace isomarch {

// A sphere whose shadow is a closed form. In the tape's coordinates.
struct ShadowSphere {
  vec3 centre;
  float radius;
  bool fast;
};

// What keeps light from a surface.
struct Occluders {
  const Tape* all = nullptr;
  // The same again, for the soft shadows of `direct`: what lets light through, what has a closed form, and the rest.
  const Tape* glass = nullptr;  // null if there is none
  std::vector<ShadowSphere> spheres;
  const Tape* marched = nullptr;
  const Tape* opaque = nullptr;  // the last two together
};

// What a ray inside a body of glass can meet. These are separate tapes because, in their union, one solid would have no
// surface where it touches another.
struct GlassBody {
  const Tape* own = nullptr;
  const Tape* rivals = nullptr;   // what takes its place where they overlap: opaque solids, and later glass
  const Tape* earlier = nullptr;  // the glass whose place it takes; null if there is none
};

class Subsets {
 public:
  Subsets(const World& world, const Tape& whole);

  // A part's number is the place of its root in the whole tape.
  int number_of(const TapeEntry& part) const { return static_cast<int>(part.instruction - first_); }
  const GlassBody& body_of(int part) const;

  // What is met by the camera's rays, by reflected and refracted ones, and by those from a diffuse surface.
  const Tape *camera, *reflected, *diffused;
  Occluders occluders;
  bool has_catchers = false;
  Occluders occluders_of_catchers;  // all but the shadow catchers themselves
  const Tape* glowing = nullptr;    // the parts that emit light; only where there are catchers
  bool has_glass = false;

 private:
  using Parts = std::vector<const TapeEntry*>;
  const Tape* tape_of(const Parts& parts);
  Occluders occluders_among(const World& world, const Parts& parts);
  void make_bodies(const World& world, const Parts& parts);

  const Tape& whole_;
  const Instruction* first_;
  size_t part_count_ = 0;
  std::vector<std::unique_ptr<const Tape>> tapes_;
  // Glass that meets glass of another material has a body for each part. All other glass is one body.
  std::map<int, GlassBody> bodies_;
  GlassBody common_body_;
};

}  // namespace isomarch
