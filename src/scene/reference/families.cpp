#include "scene/reference/families.h"

#include <algorithm>

#include "scene/types/world_types.h"

namespace isomarch::table {
namespace {

void add_families(const Type& type, std::vector<const Family*>& families) {
  if (type.kind == Type::Kind::node && std::ranges::find(families, &type.family()) == families.end()) {
    families.push_back(&type.family());
  }
  for (const Type& part : type.parts) add_families(part, families);
}

}  // namespace

std::vector<const Family*> all_families() {
  std::vector<const Family*> families{&world_types()};
  for (size_t i = 0; i < families.size(); i++) {
    for (const NodeType& type : families[i]->types()) {
      for (const Parameter& parameter : type.parameters) add_families(parameter.type, families);
    }
  }
  return families;
}

}  // namespace isomarch::table
