find_package(nlohmann_json REQUIRED)
isomarch_add_layer(field PUBLIC isomarch_texture PRIVATE nlohmann_json::nlohmann_json TBB::tbb)

# The formulas are compiled a second time, on lanes of doubles, for close-ups. Those that are left out here read
# textures or run GLSL, which exist in single precision only; kHasPreciseFormula (compile/tape.h) names their nodes.
file(GLOB formulas CONFIGURE_DEPENDS outline/*.lanes.cpp tube/*.lanes.cpp solids/*.lanes.cpp primitives/*.lanes.cpp evaluate/*.lanes.cpp)
list(FILTER formulas EXCLUDE REGEX "/(glsl_shape|height_map|displace|hull|material_weights|measure|parts|prune|safe_step)\\.lanes\\.cpp$")
list(FILTER formulas EXCLUDE REGEX "/mesh_shape\\.lanes\\.cpp$")  # its triangles are floats
isomarch_add_lanes(isomarch_field PRECISE ${formulas})
