isomarch_add_layer(field PUBLIC isomarch_texture)

# The formulas are compiled a second time, on lanes of doubles, for close-ups. Those that are left out here read
# textures or run GLSL, which exist in single precision only; kHasPreciseFormula (compile/tape.h) names their nodes.
file(GLOB formulas CONFIGURE_DEPENDS primitives/*.lanes.cpp evaluate/*.lanes.cpp)
list(FILTER formulas EXCLUDE REGEX "/(glsl_shape|height_map|displace|material_weights|measure|parts|prune|safe_step)\\.lanes\\.cpp$")
isomarch_add_lanes(isomarch_field PRECISE ${formulas})
