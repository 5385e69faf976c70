# Some tests make and inspect EXR files with the library itself.
target_link_libraries(image_test PRIVATE PkgConfig::exr TBB::tbb)
