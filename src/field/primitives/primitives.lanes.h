// The primitives' fields.
//
// A primitive has either distance(shape, p), for one vector of points, or evaluate(shape, query, out), for a packet.
// A fractal also has find_orbit(shape, query, trap). One that paints has choose_materials(shape, query, material),
// which gives each lane an index into the world's materials, or kInheritedMaterial.
#pragma once

#include "field/primitives/primitives.h"
#include "field/solids/polyhedra.lanes.h"
#include "field/solids/profiles.lanes.h"
#include "field/solids/screws.lanes.h"
#include "field/solids/solids.lanes.h"
#include "field/tube/tube.lanes.h"

ISOMARCH_LANES_BEGIN

void evaluate(const Terrain& terrain, const Query& query, Floats& out);
void evaluate(const Gyroid& gyroid, const Query& query, Floats& out);

void evaluate(const Mandelbulb& bulb, const Query& query, Floats& out);
void find_orbit(const Mandelbulb& bulb, const Query& query, Floats& trap);

template <typename Kind>
requires kHasOrbit<Kind>
void evaluate(const Kind& fractal, const Query& query, Floats& out);
template <typename Kind>
requires kHasOrbit<Kind>
void find_orbit(const Kind& fractal, const Query& query, Floats& trap);

void evaluate(const GlslShape& shape, const Query& query, Floats& out);
void choose_materials(const GlslShape& shape, const Query& query, Floats& material);

void evaluate(const MeshShape& mesh, const Query& query, Floats& out);

ISOMARCH_LANES_END
