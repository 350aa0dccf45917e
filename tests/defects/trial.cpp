#include "tests/defects/trial.hpp"

#include "harness/planning/courant.hpp"
#include "harness/planning/plan.hpp"
#include "harness/support/machine.hpp"
#include "harness/support/text_file.hpp"
#include "schemes/common/scheme.hpp"
#include "tests/defects/random_flow.hpp"

namespace nsverify::test {
namespace {

struct Mistake {
  std::string name;
  Defect defect;
  std::string scheme = "cnle:forcing=average";
  Strings expect{};
};

const std::vector<Mistake>& mistakes() {
  using enum Defect;
  static const std::vector<Mistake> all{
      {"forcing at the end of the step", forcing_at_the_end},
      {"extrapolation to the end of the step", wrong_extrapolation},
      {"boundary data a step late", late_boundary_data},
      {"convection with the wrong sign", convection_sign},
      {"viscous term 5 percent too large", viscous_factor},
      {"no forcing in the first step", first_step_unforced},
      {"a term dropped from the corrector", dropped_corrector_term, "sav-ddc"},
      {"bece asked for order 2", none, "bece", {"u_l2=2", "u_l2l2=2", "u_l2h1=2"}},
      {"a predictor asked for order 2", none, "av-ddc", {"predictor_l2l2=2", "predictor_l2h1=2"}}};
  return all;
}

Trial draw_trial(Dice& dice, const std::string& scheme, bool needs_boundary_data) {
  using enum Sides;
  const Sides drawn =
      needs_boundary_data
          ? dice.one_of<Sides>({through_flow, channel_walls, slip_walls})
          : dice.one_of<Sides>({through_flow, through_flow, channel_walls, closed_walls, slip_walls});
  const Sides sides = scheme == "scalar-auxiliary" ? closed_walls : drawn;
  // Macroelements need an even number of cells along each side.
  const bool has_macroelements = Schemes::make(scheme).object->elements().front().ends_with("P0");
  Trial trial{.problem = random_flow(dice, sides, has_macroelements)};
  trial.in_time = dice.between(0, 3) < 1;
  const bool four_levels = dice.one_of<bool>({false, true});
  Strings cells;
  Strings steps;
  if (trial.in_time) {
    cells = {dice.one_of<const char*>({"16", "24", "32"})};
    const double longest = dice.one_of({0.125, 0.1, 0.05});
    for (int level = 0; level < (four_levels ? 4 : 3); ++level)
      steps.push_back(fmt::format("{}", longest / (1 << level)));
  } else {
    const int coarsest = has_macroelements ? 8
                         : four_levels     ? dice.one_of<int>({4, 6})
                                           : dice.one_of<int>({6, 8, 8});
    for (int level = 0; level < (four_levels ? 4 : 3); ++level)
      cells.push_back(std::to_string(coarsest << level));
    // As a default of the problem, which a scheme with a limit on its step shortens.
    trial.problem.insert(0,
                         fmt::format("dt = \"{}\"\n", dice.one_of<const char*>({"h/2", "h/2", "h/4", "h"})));
  }
  trial.settings = {{"scheme", {{scheme}}}, {"cells", {cells}}};
  if (trial.in_time) trial.settings["dt"] = {steps};
  return trial;
}

Dice dice_for(unsigned seed, unsigned number, bool is_right) {
  return Dice(seed * 1'000'003 + 2 * number + (is_right ? 0 : 1));
}

// A ladder in time starts from a step that is stable, as a user's would after the warning.
void start_from_stable_step(Study& study, const Engine& engine) {
  const RunSettings coarsest = plan(study, engine).front().runs.front().settings;
  const auto advice = engine.advised_step(coarsest);
  if (!advice || coarsest.dt() <= step_under(*advice, coarsest)) return;
  double steps = std::ceil(coarsest.end_time / step_under(*advice, coarsest));
  for (auto& dt : study.parts[0].settings["dt"].values) {
    dt = fmt::format("{}", coarsest.end_time / steps);
    steps *= 2;
  }
}

}  // namespace

Trial right_trial(unsigned seed, unsigned number) {
  Strings schemes = names_of(Schemes::entries());
  // The random flows are single ones, and have no further fields.
  std::erase_if(schemes, [](const std::string& name) {
    const auto scheme = Schemes::make(name).object;
    return scheme->system_of_equations() != navier_stokes || scheme->takes_ensembles();
  });
  return right_trial_of(schemes[number % schemes.size()], seed, number);
}

Trial right_trial_of(const std::string& scheme, unsigned seed, unsigned number) {
  Dice dice = dice_for(seed, number, true);
  Trial trial = draw_trial(dice, scheme, false);
  trial.name = fmt::format("right-{}", number);
  trial.family = scheme;
  return trial;
}

Trial wrong_trial(unsigned seed, unsigned number) {
  const Mistake& mistake = mistakes()[number % mistakes().size()];
  Dice dice = dice_for(seed, number, false);
  Trial trial = draw_trial(dice, mistake.scheme, mistake.defect == Defect::late_boundary_data);
  trial.name = fmt::format("wrong-{}", number);
  trial.family = mistake.name;
  trial.defect = mistake.defect;
  if (!mistake.expect.empty()) trial.settings["expect"] = {mistake.expect};
  return trial;
}

Outcome outcome_of(const Trial& trial, const std::filesystem::path& folder, const StudyOptions& options) {
  const std::filesystem::path problem = folder / (trial.name + ".toml");
  write_file_atomically(problem, trial.problem);
  Study study{.name = trial.name, .parts = {{trial.settings}}};
  study.parts[0].settings["problem"] = {{problem.string()}};
  const FlowEngine right;
  const DefectiveEngine wrong(trial.defect);
  const Engine& engine = trial.defect == Defect::none ? right : wrong;
  if (trial.in_time) start_from_stable_step(study, engine);
  Progress silent;
  return run_study(study, plan(study, engine), Runner(engine, available_cores(), silent), options);
}

}  // namespace nsverify::test
