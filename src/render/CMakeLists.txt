isomarch_add_layer(render PUBLIC isomarch_world TBB::tbb)
