#pragma once

#include <petscksp.h>
#include <petscsf.h>

#include <span>
#include <utility>

namespace nsverify::detail {

/// Starts MPI and PETSc on first use, and returns the ranks that share a run.
MPI_Comm world();

int rank_of(MPI_Comm ranks);
int size_of(MPI_Comm ranks);

/// Replaces each number by its sum over the ranks.
void sum_over(MPI_Comm ranks, std::span<double> numbers);
double sum_over(MPI_Comm ranks, double number);

double max_over(MPI_Comm ranks, double number);

/// Throws std::runtime_error with PETSc's message.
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

  /// For a function that creates the object.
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
using OwnedSf = Owned<PetscSF, PetscSFDestroy>;

/// A vector that uses `numbers` as this rank's part, without a copy.
OwnedVec view_as_vec(MPI_Comm ranks, std::span<const double> numbers);

}  // namespace nsverify::detail
