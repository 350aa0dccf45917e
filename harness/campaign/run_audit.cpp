#include "harness/campaign/run_audit.hpp"

#include "harness/campaign/sheet_draft.hpp"
#include "harness/planning/audit_plan.hpp"
#include "harness/planning/plan.hpp"
#include "harness/support/stopwatch.hpp"

namespace nsverify {
namespace {

using Drafts = std::vector<SheetDraft*>;

void run_probes(const Drafts& drafts, const std::vector<Probe>& probes, const Runner& runner) {
  std::vector<std::pair<Case, Probe>> all;
  for (const SheetDraft* draft : drafts) {
    for (const Probe probe : probes) all.emplace_back(draft->setup(), probe);
  }
  const std::vector<RunResult> results = runner.probe(all);
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (!results[i].mistake.empty()) refuse("{}", results[i].mistake);
    drafts[i / probes.size()]->add_probe(all[i].second, results[i]);
  }
}

// The ordinary ladders of all schemes, as one study.
class OrdinaryLadders {
 public:
  explicit OrdinaryLadders(const Engine& engine) : engine_(engine) {}

  void add_for(SheetDraft& draft) {
    const Case& setup = draft.setup();
    add_first_of({steady_ladder(setup, draft.habits(), engine_)}, draft);
    const std::vector stiff{stiff_ladder(setup, "crossed-waves", engine_),
                            stiff_ladder(setup, "forced-vortex", engine_)};
    if (!draft.habits().has_explicit_diffusion) return add_first_of(stiff, draft);
    draft.add_not_run(stiff[0].title, "its diffusion is explicit, so it takes no such steps");
  }

  Outcome run(const Runner& runner, StudyOptions options) {
    options.audits_failures = false;
    Outcome outcome = run_study(study_, ladders_, runner, options);
    for (std::size_t i = 0; i < outcome.ladders.size(); ++i) {
      std::vector<Check> checks = outcome.checks;
      std::erase_if(checks, [&](const Check& check) { return check.ladder != i; });
      owners_[i]->add_ladder(std::move(outcome.ladders[i]), std::move(checks));
    }
    outcome.ladders.clear();
    outcome.checks.clear();
    return outcome;
  }

 private:
  // The first that the scheme does not refuse.
  void add_first_of(const std::vector<Study::Part>& parts, SheetDraft& draft) {
    std::string obstacle;
    for (const Study::Part& part : parts) {
      try {
        Ladder& ladder = ladders_.emplace_back(plan({.parts = {part}}, engine_).front());
        ladder.part = study_.parts.size();
        ladder.warning.clear();  // the user has chosen nothing that it could be about
        study_.parts.push_back(part);
        owners_.push_back(&draft);
        return;
      } catch (const InputError& error) {
        obstacle = error.what();
      }
    }
    draft.add_not_run(parts.front().title, obstacle);
  }

  const Engine& engine_;
  Study study_;
  std::vector<Ladder> ladders_;
  Drafts owners_;
};

}  // namespace

Outcome run_audit(const std::vector<Case>& schemes, const Engine& engine, const Runner& runner,
                  const StudyOptions& options) {
  const Stopwatch clock;
  std::vector<SheetDraft> drafts;
  drafts.reserve(schemes.size());
  Drafts open;
  for (const Case& setup : schemes) open.push_back(&drafts.emplace_back(setup, engine.scheme(setup.scheme)));

  const std::vector first{Probe::terms, Probe::stability};
  run_probes(open, first, runner);
  // Every other order would only fail for the same mistake.
  std::erase_if(open, [](const SheetDraft* draft) { return draft->verdict() == Verdict::fail; });
  std::vector<Probe> others;
  for (std::size_t i = 0; i < probe_names.size(); ++i) {
    if (std::ranges::count(first, static_cast<Probe>(i)) == 0) others.push_back(static_cast<Probe>(i));
  }
  run_probes(open, others, runner);
  OrdinaryLadders ladders(engine);
  for (SheetDraft* draft : open) ladders.add_for(*draft);
  Outcome outcome = ladders.run(runner, options);

  Strings names;
  for (const SheetDraft& draft : drafts) {
    draft.add_to(outcome);
    names.push_back(draft.setup().scheme);
  }
  outcome.name = "audit";
  outcome.title = "Audit of " + join(names, ", ");
  outcome.provenance.seconds = clock.seconds();
  return outcome;
}

}  // namespace nsverify
