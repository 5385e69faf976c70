find_package(glm REQUIRED)
pkg_check_modules(hwy REQUIRED IMPORTED_TARGET GLOBAL libhwy)
isomarch_add_layer(math PUBLIC isomarch_io glm::glm PkgConfig::hwy)
target_include_directories(isomarch_math PUBLIC ${PROJECT_BINARY_DIR}/generated)
