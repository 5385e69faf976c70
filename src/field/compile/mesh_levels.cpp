#include "field/compile/mesh_levels.h"

namespace isomarch {

void set_mesh_levels(Instruction* node, const int* size, double level) {
  if (auto* mesh = primitive_in<MeshShape>(*node)) mesh->exact_within = static_cast<float>(level / node->scale);
  if (const auto* csg = std::get_if<Csg>(&node->form)) {
    size_t children = 0;
    for (int child = 1; child < *size; child += size[child]) children++;
    if (children > 0) level += csg->is_whole() ? kInfinity : csg->reach(children);
  } else if (const auto* modifier = std::get_if<Modifier>(&node->form)) {
    level = level / node->scale + std::visit([](const auto& m) { return m.reach(); }, *modifier).value_or(0);
    if (const auto* stretch = std::get_if<Stretch>(modifier)) level /= stretch->least();
  }
  for (int child = 1; child < *size; child += size[child]) set_mesh_levels(node + child, size + child, level);
}

}  // namespace isomarch
