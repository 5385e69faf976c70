// The tables of lights, fog and the background.
#pragma once

#include "scene/table/family.h"
#include "world/world.h"

namespace isomarch::table {

const Table<Light>& light_types();
// The fog's default colour comes from the world's background, so the background must be built first.
const Table<Fog>& fog_settings();

Type background();
Background build_background(const Value& value);
// Gives an atmosphere its sun, once the background and the lights have been built.
void light_atmosphere(const Value& scene, World& world);

}  // namespace isomarch::table
