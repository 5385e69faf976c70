isomarch_add_layer(render PUBLIC isomarch_field isomarch_image TBB::tbb)
