find_package(Threads REQUIRED)
find_package(asmjit REQUIRED)
# Debian's CMake package of glslang loads only when its command-line tools are installed too.
set(glslang_libraries "")
foreach(name glslang MachineIndependent GenericCodeGen OGLCompiler OSDependent glslang-default-resource-limits)
  find_library(library_${name} ${name} REQUIRED)
  list(APPEND glslang_libraries ${library_${name}})
endforeach()
isomarch_add_layer(glsl PUBLIC isomarch_math PRIVATE ${glslang_libraries} asmjit::asmjit Threads::Threads)
# glslang is built without the type information that this one check of UndefinedBehaviorSanitizer needs.
target_compile_options(isomarch_glsl PRIVATE -fno-sanitize=vptr)
