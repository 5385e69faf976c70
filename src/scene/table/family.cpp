#include "scene/table/family.h"

namespace isomarch::table {

void Family::add_type(std::string_view name, std::string_view help, const Parameters& own) {
  types_.push_back({name, help, own + groups_.back().shared + heading_.common, own.size(), groups_.size() - 1});
}

}  // namespace isomarch::table
