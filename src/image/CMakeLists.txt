find_package(JPEG REQUIRED)
find_package(PNG REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(deflate REQUIRED IMPORTED_TARGET GLOBAL libdeflate)
pkg_check_modules(exr REQUIRED IMPORTED_TARGET GLOBAL OpenEXR>=3.1.3)
isomarch_add_layer(image PUBLIC isomarch_math
                   PRIVATE JPEG::JPEG PkgConfig::exr PNG::PNG PkgConfig::deflate TBB::tbb ZLIB::ZLIB)
