// Makes the ladder of one scheme, element, solver and viscosity from a study's settings.
#pragma once

#include <set>

#include "harness/model/engine.hpp"
#include "harness/model/ladder.hpp"
#include "harness/model/levels.hpp"

namespace nsverify {

/// Its functions throw InputError, with the setting's place.
class LadderFactory {
 public:
  /// `settings` are complete with the problem's defaults.
  LadderFactory(Settings settings, ProblemFacts problem, const Engine& engine);

  const Settings& settings() const { return settings_; }
  const Strings& values(const std::string& key) const { return settings_.at(key).values; }
  const std::string& place(const std::string& key) const { return settings_.at(key).place; }
  const Path& path() const { return refinement_.path; }
  const std::vector<Level>& levels() const { return refinement_.levels; }

  /// The elements that are given. Without any there is one empty name, which stands for the scheme's own.
  Strings elements() const { return settings_.contains("element") ? values("element") : Strings{""}; }

  bool searches_stable_step() const { return extras_.contains("stable_dt"); }

  /// Replaces the cells or the time step, and with them the levels.
  void change(const std::string& key, Setting setting);

  /// The ladder has its runs, but no expectations yet.
  Ladder ladder_for(const std::string& scheme, const std::string& element, const std::string& solver,
                    const std::string& viscosity) const;

 private:
  void plan_refinement();
  void ask_for(const std::string& quantity);
  void read_quantities(const std::vector<Quantity>& all);
  std::vector<double> times_of(const std::string& key, double end_time) const;
  SchemeFacts facts_of(const std::string& scheme) const;
  int cell_unit(const Level& of) const;
  const std::string& default_element(const Strings& usable) const;

  Settings settings_;
  ProblemFacts problem_;
  const Engine& engine_;
  Refinement refinement_;
  Ladder named_;  // has only what `add_named_values` gives
  Strings samplings_;
  Strings shown_;
  std::set<std::string> extras_;
};

}  // namespace nsverify
