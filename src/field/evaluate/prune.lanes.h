// Pruning: shortens a tape to the entries that one packet of rays needs. See "Pruning" in docs/architecture.md.
//
// Each ray is the axis of a cone, whose radius at a point is the cutoff c there. Where the full field is within c of 0,
// the pruned field equals it. Elsewhere on the ray, the pruned field has the same sign and is also farther than c from
// 0. A marcher that uses such larger values only to skip ahead (render/march/lattice.lanes.h) therefore finds the same
// hits and shadows with either field.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "field/compile/tape.h"
#include "math/packet.lanes.h"

ISOMARCH_LANES_BEGIN

// One cone for each lane. It holds the points within radius + slope * t of origin + t * direction, for t from start to
// end.
struct Cones {
  const Points& origin;
  const Points& direction;  // of unit length
  const Floats& start;
  const Floats& end;
  const Floats& radius;
  const Floats& slope;
  LaneSet lanes;
};

enum class Grounds { left_out, included };

// A pruned list of parts. It shares the ownership of its entries, so it stays valid whatever the pruner does next.
class PrunedTape : public std::span<const TapeEntry> {
 public:
  PrunedTape() = default;
  PrunedTape(const std::shared_ptr<std::vector<TapeEntry>>& entries, size_t skipped)
      : span(entries->data() + skipped, entries->size() - skipped), entries_(entries) {}

 private:
  std::shared_ptr<const std::vector<TapeEntry>> entries_;
};

struct Pruned {
  PrunedTape parts;
  LaneSet lanes;       // the cones that may come near a surface
  Floats enter, exit;  // for each of those, the stretch of t outside which it does not
};

// Settles what it can between a packet's rays and one part that has a hull (hull.lanes.h). It returns those of the
// lanes that still need the part. That choice must depend on nothing but the lane's own ray and the part.
class Sieve {
 public:
  virtual LaneSet sift(const Instruction& part, LaneSet lanes) = 0;

 protected:
  ~Sieve() = default;
};

// Prunes a tape into scratch storage of its own. Each thread needs its own Pruner.
class Pruner {
 public:
  // When not `enabled`, every result is the whole tape and every cone's whole length.
  Pruner(const Tape& tape, bool enabled) : tape_(tape), enabled_(enabled) {}

  const Tape& tape() const { return tape_; }
  void prune(const Cones& cones, Grounds grounds, Pruned& out, Sieve* sieve = nullptr);
  // For balls: the parts that shape the field within `radius` of each point.
  PrunedTape prune(const Points& centre, const Floats& radius, LaneSet lanes);

  // The same, but it gives up and returns nothing if more than `most` parts are near.
  std::optional<PrunedTape> prune_to_few(const Points& centre, const Floats& radius, LaneSet lanes, Sieve* sieve,
                                         size_t most);
  // Calls `visit` with the grounds and then with each part that is near, pruned, starting with the nearest. It may
  // shrink the radii as it goes, so that a search for the nearest surface soon rules out the rest.
  void visit_near(const Points& centre, const Floats& radius, LaneSet lanes, Sieve* sieve,
                  const std::function<void(std::span<const TapeEntry>)>& visit);

  struct Candidate {
    int member;
    LaneSet lanes;
  };

 private:
  // A list that no PrunedTape is using. It holds the grounds, and then, when not enabled, all the rest.
  const std::shared_ptr<std::vector<TapeEntry>>& fresh_list();

  const Tape& tape_;
  bool enabled_;
  std::vector<std::shared_ptr<std::vector<TapeEntry>>> lists_;
  std::vector<Candidate> candidates_;
};

ISOMARCH_LANES_END
