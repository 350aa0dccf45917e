#include "harness/running/forecast.hpp"

namespace nsverify {
namespace {

// The unit of `Cost::work` takes about this long on one core.
constexpr double usual_seconds_for_a_unit = 1e-7;

// Studies differ too much for the first small ones to set the pace alone.
constexpr double weight_of_the_usual_pace = 0.1;

}  // namespace

double work_of(const Cost& cost) {
  return cost.usual_seconds > 0 ? cost.usual_seconds / usual_seconds_for_a_unit : cost.work;
}

double work_of(const std::vector<Ladder>& ladders, const RunSource& source) {
  double work = 0;
  for (const Ladder& ladder : ladders) {
    for (const auto* runs : {&ladder.runs, &ladder.references}) {
      for (const Run& run : *runs) work += work_of(source.cost(run.settings));
    }
  }
  return work;
}

Forecast::Forecast(double work, int cores)
    : later_work_(work),
      known_work_(weight_of_the_usual_pace * work),
      known_seconds_(known_work_ * usual_seconds_for_a_unit / cores) {}

void Forecast::book(double work, double seconds) {
  known_work_ += work;
  known_seconds_ += seconds;
}

double Forecast::seconds_for_later(double work, double seconds) const {
  return later_work_ < 1 ? 0 : later_work_ * (known_seconds_ + seconds) / (known_work_ + work);
}

}  // namespace nsverify
