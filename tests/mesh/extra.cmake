# These tests inspect millions of triangles, so they are optimised after all.
target_compile_options(mesh_test PRIVATE -O1)
