// Sums the errors over time.
#pragma once

#include "fem/measures/error_norms.hpp"
#include "harness/model/error_norm.hpp"
#include "harness/model/run.hpp"

namespace nsverify {

/// The errors of one function in one step.
struct FunctionErrors {
  Norms norms{};
  double change = 0;  ///< the L2 norm of e^n - e^(n-1)
};

/// The errors of one step.
struct StepErrors {
  double dt = 0;
  Norms velocity{};
  double change = 0;  ///< the L2 norm of e^n - e^(n-1)
  double pressure = 0;
  std::optional<Norms> predictor{};
  std::map<MeasuredField, FunctionErrors> fields{};  ///< the further ones
};

/// Builds the error quantities from the errors of the steps.
class ErrorSums {
 public:
  void add(const StepErrors& errors);

  /// Counts the initial error too, with the weight of the `first` step. Both stages have the same.
  void add_initial(const Norms& initial, const StepErrors& first);
  void add_initial(const MeasuredField& field, const Norms& initial, double dt);

  Values values() const;

  /// Checkpoints save and restore the object by this.
  template <class Archive>
  void serialize(Archive& archive) {
    archive(time_, plain_, squared_);
  }

 private:
  void add(const MeasuredField& field, const FunctionErrors& errors, double dt);

  double time_ = 0;
  Values plain_;
  Values squared_;
};

}  // namespace nsverify
