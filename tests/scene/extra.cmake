# Some tests of shapes look at their pictures.
target_link_libraries(scene_test PRIVATE isomarch_render)
# Those of `path` read SVG from memory.
target_link_libraries(scene_test PRIVATE isomarch_drawing)
