// The part of a world that is the same from every camera, compiled for the kernels. It is immutable, so threads and
// views share it.
#pragma once

#include <memory>
#include <vector>

#include "field/compile/tape.h"
#include "render/light/emitters.h"
#include "render/light/sky.h"
#include "render/microfacet/ggx_table.h"
#include "render/scene/subsets.h"
#include "texture/lookup/lost_relief.h"
#include "world/world.h"

namespace isomarch {

struct CompiledScene {
  // Tables that have not changed are shared with the `previous` frame's scene, which need not outlive this one.
  CompiledScene(World world, const dvec3& origin, Isa isa, const CompiledScene* previous = nullptr,
                Precision precision = Precision::floats);

  bool traces_paths() const { return world.integrator.type == IntegratorSettings::Type::path; }

  World world;  // its camera is not used: each View has its own
  // The kernels work in the tape's coordinates, which are the world's less this point. With it near what the camera
  // looks at, a scene far from the world's origin keeps its precision.
  dvec3 origin;
  Tape tape;
  Subsets subsets;
  std::vector<std::shared_ptr<const Tape>> cloud_shapes;  // one for each of the world's volumes
  bool has_textured_solids = false;                       // some part may_have_textured_edges
  Emitters emitters;                                      // empty unless paths are traced
  int bounces;
  float exposure;                             // as a factor
  std::shared_ptr<const Sky> sky;             // absent unless it gives light or something reflects it
  std::shared_ptr<const GgxTable> ggx_table;  // absent unless a material is glossy
  ReliefTables relief;                        // of the glossy materials
};

// Whether a part has a texture whose footprint may overhang an edge, and a field that is true enough to measure that.
bool may_have_textured_edges(const TapeEntry& part, const World& world);

}  // namespace isomarch
