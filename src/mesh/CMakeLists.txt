find_package(ZLIB REQUIRED)
isomarch_add_layer(mesh PUBLIC isomarch_world TBB::tbb PRIVATE ZLIB::ZLIB)
