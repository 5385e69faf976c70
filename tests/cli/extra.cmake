# Each test_*.py here runs the real program, and is one test to CTest. See program.py.
find_program(ISOMARCH_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB scripts CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/test_*.py)
foreach(script IN LISTS scripts)
  get_filename_component(module ${script} NAME_WE)
  string(REPLACE "test_" "cli." name ${module})
  add_test(NAME ${name} COMMAND ${ISOMARCH_PYTHON} -B -m unittest --verbose ${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_LIST_DIR})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT ISOMARCH=$<TARGET_FILE:isomarch> TIMEOUT 600)
endforeach()

# What `tools/test --sanitize=quick` runs.
set_tests_properties(cli.format cli.probe cli.render cli.sequences cli.surroundings cli.usage PROPERTIES LABELS quick)

add_test(NAME cli.slurm COMMAND ${PROJECT_SOURCE_DIR}/tools/local-slurm ${ISOMARCH_PYTHON} -B -m unittest --verbose on_slurm
         WORKING_DIRECTORY ${CMAKE_CURRENT_LIST_DIR})
set_tests_properties(cli.slurm PROPERTIES ENVIRONMENT ISOMARCH=$<TARGET_FILE:isomarch> TIMEOUT 600 SKIP_RETURN_CODE 77)
