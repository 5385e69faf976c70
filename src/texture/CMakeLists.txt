isomarch_add_layer(texture PUBLIC isomarch_glsl isomarch_image isomarch_math PRIVATE TBB::tbb)
