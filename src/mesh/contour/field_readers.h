// A FieldReader for each thread.
#pragma once

#include <tbb/enumerable_thread_specific.h>

#include "mesh/contour/field_reader.h"

namespace isomarch::meshing {

class FieldReaders {
 public:
  FieldReaders(Isa isa, const Field& field) : isa_(isa), field_(field) {}

  const Field& field() const { return field_; }
  FieldReader& local() {
    std::unique_ptr<FieldReader>& reader = readers_.local();
    if (!reader) reader = ISOMARCH_DISPATCH(isa_, make_field_reader)(field_);
    return *reader;
  }

 private:
  Isa isa_;
  Field field_;
  tbb::enumerable_thread_specific<std::unique_ptr<FieldReader>> readers_;
};

}  // namespace isomarch::meshing
