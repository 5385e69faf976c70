isomarch_add_layer(io PUBLIC fmt::fmt)
target_include_directories(isomarch_io PUBLIC ${PROJECT_SOURCE_DIR}/src)
