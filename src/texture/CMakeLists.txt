isomarch_add_layer(texture PUBLIC isomarch_image isomarch_math PRIVATE TBB::tbb)
