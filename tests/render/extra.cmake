# The tests of light are written as scenes, and so test their keys too.
target_link_libraries(render_test PRIVATE isomarch_scene)
