find_package(JPEG REQUIRED)
find_package(OpenEXR 3 REQUIRED)
find_package(PNG REQUIRED)
pkg_check_modules(deflate REQUIRED IMPORTED_TARGET GLOBAL libdeflate)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET GLOBAL stb)
isomarch_add_layer(image PUBLIC isomarch_math
                   PRIVATE JPEG::JPEG OpenEXR::OpenEXR PNG::PNG PkgConfig::deflate PkgConfig::stb TBB::tbb)
