// A picture of a field's error.
#pragma once

#include "harness/outside/fields/vtk/mesh_field.hpp"

namespace nsverify::solution_files {

/// `FileField::picture` describes the result.
Picture error_picture(const MeshField& field, const ExactField& exact, double time, const FieldError& error);

}  // namespace nsverify::solution_files
