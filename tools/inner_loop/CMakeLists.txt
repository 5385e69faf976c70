# Built on request, by tools/benchmark.
add_executable(inner_loop main.cpp)
target_link_libraries(inner_loop PRIVATE isomarch_field)
isomarch_add_lanes(inner_loop loops.lanes.cpp)
