pkg_check_modules(fyaml REQUIRED IMPORTED_TARGET GLOBAL libfyaml)
isomarch_add_layer(scene PUBLIC $<TARGET_NAME_IF_EXISTS:isomarch_render> isomarch_texture PRIVATE PkgConfig::fyaml)
