// Finds the mistakes in what a scheme declares and returns.
#pragma once

#include "schemes/common/scheme.hpp"

namespace nsverify {

/// "the scheme bdf2 has a mistake: ..."
std::string mistake_sentence(const std::string& scheme, const std::string& where, const std::string& what);

/// The scheme of that choice. Throws InputError if its elements, bounds or quantities make no sense.
Schemes::Made checked_scheme(const std::string& choice);

/// The ends of its steps. Throws SchemeMistake unless they rise to the end time.
std::vector<double> checked_times(const Scheme& scheme, const RunSettings& settings);

/// These throw SchemeMistake.
void check_errors_of_fields(const Scheme& scheme, const Problem& problem, const Case& setup);
void check_initial_state(const Space& space, const State& initial);
void check_state(const Scheme& scheme, const Step& step, const State& next);

}  // namespace nsverify
