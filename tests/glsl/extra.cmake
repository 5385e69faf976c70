target_link_libraries(glsl_test PRIVATE ${CMAKE_DL_LIBS})
