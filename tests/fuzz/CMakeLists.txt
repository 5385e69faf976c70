# Each LAYER_NAME.cpp here defines LLVMFuzzerTestOneInput, and becomes the program fuzz_LAYER_NAME, linked to that
# layer. tools/fuzz runs it, with the folder LAYER_NAME.seeds and the file LAYER_NAME.dict where they exist.
# An ordinary build only compiles them, so that they keep up with the code.
option(ISOMARCH_FUZZ "Link the fuzzers; tools/fuzz sets this" OFF)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  string(REGEX MATCH "^[a-z]+" layer ${name})
  if(ISOMARCH_FUZZ)
    add_executable(fuzz_${name} ${source})
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${name} OBJECT ${source})
  endif()
  target_link_libraries(fuzz_${name} PRIVATE isomarch_${layer})
endforeach()
