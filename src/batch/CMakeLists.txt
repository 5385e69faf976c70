pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET libxxhash)
isomarch_add_layer(batch PUBLIC isomarch_render isomarch_scene PRIVATE TBB::tbb PkgConfig::xxhash)
