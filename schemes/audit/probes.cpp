// `FlowEngine::probe`, which stands here since the audit builds on the time loop.
#include "fem/basics/threads.hpp"
#include "harness/model/serialise.hpp"
#include "schemes/audit/invariant_probes.hpp"
#include "schemes/audit/order_probes.hpp"
#include "schemes/audit/stability_probe.hpp"
#include "schemes/audit/work_probe.hpp"
#include "schemes/loop/flow_engine.hpp"
#include "schemes/loop/scheme_checks.hpp"

namespace nsverify {
namespace {

ProbeResult result_of_probe(const Subject& subject, Probe probe) {
  if (probe == Probe::terms) return probe_terms(subject);
  try {
    if (probe == Probe::stability) return probe_stability(subject);
    if (probe == Probe::energy) return probe_energy(subject);
    if (probe == Probe::conservation) return probe_conservation(subject);
    return probe == Probe::cost ? probe_work(subject) : probe_order(subject, probe);
  } catch (const InputError& error) {
    return {{not_run(name_of(probe), error.what())}};
  } catch (const SchemeMistake& mistake) {
    return {{not_run(name_of(probe), mistake.what())}};
  } catch (const Breakdown& breakdown) {
    return {{not_run(name_of(probe), fmt::format("the run {}", breakdown.what()))}};
  }
}

}  // namespace

RunResult FlowEngine::probe(const Case& setup, Probe probe) const {
  detail::use_threads(1);  // the meshes are tiny
  const auto scheme = checked_scheme(setup.scheme).object;
  try {
    return {.record = record_of(result_of_probe({*scheme, setup}, probe))};
  } catch (const SchemeMistake& mistake) {
    return {.breakdown = "has a mistake", .mistake = mistake_sentence(setup.scheme, "", mistake.what())};
  }
}

}  // namespace nsverify
