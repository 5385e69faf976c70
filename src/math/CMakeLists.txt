find_package(glm REQUIRED)
pkg_check_modules(hwy REQUIRED IMPORTED_TARGET GLOBAL libhwy)
isomarch_add_layer(math PUBLIC glm::glm fmt::fmt PkgConfig::hwy)
target_include_directories(isomarch_math PUBLIC ${PROJECT_SOURCE_DIR}/src ${PROJECT_BINARY_DIR}/generated)
