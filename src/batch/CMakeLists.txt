pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET libxxhash)
isomarch_add_layer(batch PUBLIC isomarch_scene PRIVATE TBB::tbb PkgConfig::xxhash)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS ISOMARCH_VERSION="${PROJECT_VERSION}")
