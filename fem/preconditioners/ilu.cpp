#include "fem/detail/saddle_system.hpp"
#include "fem/preconditioner.hpp"

namespace nsverify {
namespace {

using detail::check;

class IncompleteLu : public Preconditioner {
 public:
  void update(detail::SaddleSystem& system) override {
    size_ = system.size();
    Mat own_block = nullptr;
    check(MatGetDiagonalBlock(system.assemble(), &own_block));
    check(PCCreate(PETSC_COMM_SELF, factors_.receive()));
    check(PCSetType(factors_, PCILU));
    // PETSc's test for a zero pivot is absolute, and the entries shrink with the cells.
    check(PCFactorSetZeroPivot(factors_, 1e-30));
    check(PCFactorSetShiftType(factors_, MAT_SHIFT_NONZERO));
    check(PCSetOperators(factors_, own_block, own_block));
    check(PCSetUp(factors_));
  }

  void apply(const double* r, double* z) override {
    check(PCApply(factors_, detail::view_as_vec(PETSC_COMM_SELF, {r, size_}),
                  detail::view_as_vec(PETSC_COMM_SELF, {z, size_})));
  }

  double bytes(const SpaceSize& size) const override { return 100 * size.dimension * size.entries; }

 private:
  std::size_t size_ = 0;
  detail::OwnedPc factors_;
};

const Register<IncompleteLu> registered({
    .name = "ilu",
    .summary = "incomplete LU without fill of the whole matrix; the velocities come first and fill the "
               "pressure's diagonal",
    .source = "PETSc's PCILU, on each rank's own block",
});

}  // namespace
}  // namespace nsverify
