pkg_check_modules(fyaml REQUIRED IMPORTED_TARGET GLOBAL libfyaml)
isomarch_add_layer(scene PUBLIC isomarch_render PRIVATE PkgConfig::fyaml)
