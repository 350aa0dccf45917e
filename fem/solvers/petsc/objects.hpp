// PETSc's objects and errors in C++.
#pragma once

#include <petscksp.h>

#include <span>
#include <utility>

namespace nsverify::detail {

/// Throws Breakdown with PETSc's message.
void check(PetscErrorCode code);

/// Owns a PETSc object.
template <class Object, PetscErrorCode (*destroy)(Object*)>
class Owned {
 public:
  Owned() = default;
  Owned(Owned&& other) noexcept : object_(std::exchange(other.object_, nullptr)) {}
  Owned& operator=(Owned&& other) noexcept {
    std::swap(object_, other.object_);
    return *this;
  }
  ~Owned() { destroy(&object_); }

  operator Object() const { return object_; }

  /// Pass this to a function that creates the object.
  Object* receive() {
    destroy(&object_);
    return &object_;
  }

 private:
  Object object_ = nullptr;
};

using OwnedVec = Owned<Vec, VecDestroy>;
using OwnedMat = Owned<Mat, MatDestroy>;
using OwnedPc = Owned<PC, PCDestroy>;
using OwnedKsp = Owned<KSP, KSPDestroy>;

/// A vector that uses `numbers` as this rank's part, without a copy.
OwnedVec view_as_vec(MPI_Comm ranks, std::span<const double> numbers);

bool is_one_rank(MPI_Comm ranks);

}  // namespace nsverify::detail
