add_subdirectory(${PROJECT_SOURCE_DIR}/tools/texture ${PROJECT_BINARY_DIR}/tools/texture)
