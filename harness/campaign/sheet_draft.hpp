// Gathers what the audit finds on one scheme, and decides what of it is judged.
#pragma once

#include "harness/model/outcome.hpp"
#include "harness/planning/audit_plan.hpp"

namespace nsverify {

class SheetDraft {
 public:
  SheetDraft(Case setup, SchemeFacts facts) : setup_(std::move(setup)), facts_(std::move(facts)) {}

  void add_probe(Probe probe, const RunResult& result);
  void add_ladder(Ladder ladder, std::vector<Check> checks);
  void add_not_run(const std::string& name, const std::string& cause);

  const Case& setup() const { return setup_; }
  SchemeHabits habits() const;

  /// The worst of the rows that are judged.
  Verdict verdict() const;

  /// Adds its data sheet, with the ladders and checks.
  void add_to(Outcome& outcome) const;

 private:
  using Row = ProbeResult::Row;

  /// The rows on the terms come first, then those of the ladders, and then the others.
  std::vector<Row> rows() const;
  std::string summary(const std::vector<Mistake>& mistakes) const;

  Case setup_;
  SchemeFacts facts_;
  std::map<Probe, ProbeResult> probes_;
  std::vector<Row> of_ladders_;
};

}  // namespace nsverify
