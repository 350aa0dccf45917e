#include "harness/outside/table_reader/cells/heading.hpp"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <boost/regex.hpp>
#include <cctype>
#include <functional>
#include <map>

#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

// The lists have a space before and after each word.
bool listed(const std::string& word, std::string_view list) {
  return list.find(" " + word + " ") != std::string_view::npos;
}

constexpr std::string_view error_words = " error errors err errs e fehler erreur norm diff ";

bool has_any(const Strings& words, std::string_view list) {
  return std::any_of(words.begin(), words.end(), [&](const std::string& word) {
    const std::string stem = word.substr(0, word.find_last_not_of("0123456789") + 1);
    return listed(word, list) || (stem.size() > 2 && listed(stem, list));
  });
}

// A norm starts a word, or follows a field's name: "total inflow" and "wall2" hold none.
bool names_a_norm(const Strings& words) {
  static const boost::regex norm(
      R"(error|\b(?:[a-z]|err|rel|abs|max|norm|grad|div|vel|rho)?(?:l ?2|h ?1|l ?inf(?!l)))");
  return has_any(words, error_words) || has_any(words, " rms rmse l1 infty hdiv hcurl ") ||
         boost::regex_search(join(words, " "), norm);
}

// "h [m]" is h.
std::string_view without_unit(std::string_view heading) {
  const std::size_t bracket = heading.find_last_of("([");
  const bool ends_in_one = heading.ends_with(')') || heading.ends_with(']');
  return ends_in_one && bracket != std::string_view::npos && bracket > 0 ? heading.substr(0, bracket)
                                                                         : heading;
}

Role size_named(std::string_view heading) {
  Strings words = words_of(without_unit(heading));
  if (words.size() > 1) {
    std::erase_if(words, [](const auto& word) {
      return listed(word, " of the number num no nb total active max min avg ");
    });
  }
  if (words.size() > 1 && listed(words.back(), " values vals list ")) words.pop_back();
  const bool is_of_a_region =
      words.size() == 2 && words[0] == "h" && heading.starts_with("h_") && words[1].size() > 3;
  if (is_of_a_region && !names_a_norm(words) && !listed(words[1], " rate order ratio curl ")) return Role::h;
  const bool has_a_unit =
      words.size() > 1 &&
      listed(words.back(), " m mm cm km um nm s ms sec seconds hours days years used actual eff ");
  if (has_a_unit && listed(words[0], " h dx dt spacing ")) words.pop_back();
  if (has_a_unit && words.size() == 2 && listed(words[0], " grid mesh cell ") && words[1].ends_with('m'))
    return Role::h;
  if (words.size() == 2 && words[1] == "spacing" && !names_a_norm(words)) return Role::h;
  const std::string name = join(words, "");
  if (name == "element" && name != join(words_of(heading), "")) return Role::total;
  if (listed(name,
             " h hh hs hmax hmin hx hk dx deltax meshsize meshsizeh meshwidth cellsize elementsize gridsize "
             "spacing gridspacing meshspacing meshsizes hvals hvalues hlist dxs "))
    return Role::h;
  if (listed(name, " dt deltat tau timestep timestepdt timestepsize stepsize dts stepsizes timestepsizes "))
    return Role::dt;
  if (listed(name, " n nx 1h 1dx resolution resolutions cellsperside ns nvals nvalues nlist meshn gridn "))
    return Role::per_side;
  if (listed(name, " steps nsteps numsteps timesteps ntimesteps nt 1dt 1tau ")) return Role::steps;
  if (listed(name,
             " cells ncells ncell numcells dofs dof ndofs ndof numdofs degreesfreedom unknowns elements "
             "nelements nelem "
             "nelems nel ne elems nodes nnodes vertices points npoints triangles cellcount cellnumbers "
             "elementcount gridpoints gridcells meshcells "))
    return Role::total;
  return Role::unknown;
}

// "strain rate" is a quantity, and no rate of convergence.
Strings without_physical_rates(Strings words) {
  constexpr std::string_view quantities =
      " strain shear flow growth dissipation reaction production heating release ";
  for (std::size_t i = words.size(); i-- > 1;) {
    if (listed(words[i - 1], words[i] == "rate"    ? quantities
                             : words[i] == "ratio" ? " energy aspect density "
                                                   : ""))
      words.erase(words.begin() + i);
  }
  return words;
}

bool names_an_index(Strings words) {
  if (listed(join(words, ""), " l idx i j run id step unnamed0 ")) return true;
  std::erase_if(words,
                [](const auto& word) { return listed(word, " of the number num no nb n global uniform "); });
  return !words.empty() && std::all_of(words.begin(), words.end(), [](const auto& word) {
    return listed(word,
                  " level levels lvl lev cycle refinement refinements refine refines ref refs nref nrefs "
                  "halving halvings index mesh grid ");
  });
}

}  // namespace

Strings words_of(std::string_view heading) {
  std::string text(heading);
  const bool is_ascii = std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; });
  for (const auto& [from, to] : {std::pair{"\u0394", "delta "},
                                 {"\u2206", "delta "},
                                 {"\u03B4", "delta "},
                                 {"\u03C4", "tau"},
                                 {"\u221E", "inf"},
                                 {"\u00B2", "2"},
                                 {"\u2082", "2"},
                                 {"\u00B9", "1"},
                                 {"\u2081", "1"},
                                 {"\u2016", " "}}) {
    if (!is_ascii) boost::replace_all(text, from, to);
  }
  Strings words(1);
  for (const char c : lower_case(text)) {
    if (std::isalnum(static_cast<unsigned char>(c)) != 0 || (c & 0x80) != 0) {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

namespace {

Role role_by_words(std::string_view heading) {
  if (const Role size = size_named(heading); size != Role::unknown) return size;
  const Strings words = without_physical_rates(words_of(heading));
  const std::string joined = join(words, "");
  static const boost::regex bars_or_camel_case(R"(\|\||[a-z](?:L_?2|H_?1|L_?[iI]nf))");
  const bool is_error =
      names_a_norm(words) || boost::regex_search(heading.begin(), heading.end(), bars_or_camel_case);
  const bool order_of_a_scheme = joined.ends_with("ordererror");
  if (!order_of_a_scheme &&
      (has_any(words, " rate rates order orders ord eoc ooc roc noc slope ratio reduction conv cr ") ||
       (is_error && (joined.ends_with("rate") || joined.ends_with("order")))))
    return Role::rate;
  if (names_an_index(words)) return Role::index;
  if (is_error && has_any(words, " vs against wrt ") && !has_any(words, " log ln ")) return Role::error;
  if (has_any(words, " log ln expected theory theoretical predicted bound gci ")) return Role::setting;
  if (has_any(words, " exact reference ref residual ") && !has_any(words, " error errors err "))
    return Role::setting;
  if (is_error) return Role::error;
  if (has_any(words,
              " time times t seconds sec secs ms cpu cputime walltime runtime elapsed duration "
              "iterations iteration iters iter its it nit nits niter niters gmres cg newton krylov matvecs "
              "memory mem mb gb rss nnz cost cond condition speedup ") ||
      listed(joined, " wall walls wallclock wallclocks ") || joined.ends_with("persecond") ||
      heading.ends_with("[s]") || heading.ends_with("(s)"))
    return Role::effort;
  if (listed(joined, " cfl nu viscosity re degree deg polydeg dim ranks procs np threads tol tolerance "))
    return Role::setting;
  return Role::unknown;
}

}  // namespace

Role role_of(std::string_view heading) {
  // A log repeats a few names in each of its lines.
  constexpr std::size_t most_remembered = 1000;
  thread_local std::map<std::string, Role, std::less<>> remembered;
  if (const auto known = remembered.find(heading); known != remembered.end()) return known->second;
  if (remembered.size() == most_remembered) remembered.clear();
  return remembered[std::string(heading)] = role_by_words(heading);
}

bool may_name_a_size(std::string_view heading) {
  return listed(join(words_of(heading), ""), " k dy dz dr ds hy hz deltay deltaz delta size diameter ");
}

bool names_a_degree(std::string_view heading) {
  Strings words = words_of(heading);
  if (words.size() > 1) {
    std::erase_if(words, [](const auto& word) {
      return listed(word, " of the polynomial polynomials poly fe finite element basis 1d p k ");
    });
  }
  return listed(join(words, ""), " degree deg polydeg order p k ");
}

bool has_word(std::string_view text, std::string_view list) {
  return has_any(words_of(text), list);
}

bool is_size(Role role) {
  return role >= Role::h;
}

Strings headings_meant_by(std::string_view name, const Strings& headings) {
  const auto without_error = [](std::string_view text) {
    Strings words = words_of(text);
    if (words.size() > 1) std::erase_if(words, [](const auto& word) { return listed(word, error_words); });
    return join(words, "");
  };
  const std::vector<std::function<std::string(std::string_view)>> forms{
      trim, lower_case, [](std::string_view text) { return join(words_of(text), ""); }, without_error};
  for (const auto& form : forms) {
    const std::string wanted = form(name);
    Strings found;
    std::copy_if(headings.begin(), headings.end(), std::back_inserter(found),
                 [&](const auto& heading) { return !wanted.empty() && form(heading) == wanted; });
    if (!found.empty()) return found;
  }
  return {};
}

std::size_t find_column(std::string_view name, const Strings& headings) {
  const Strings found = headings_meant_by(name, headings);
  if (found.empty()) throw InputError(unknown_name_message("column", name, headings));
  if (found.size() > 1)
    refuse("{} may mean {} or {}", in_quotes(name), in_quotes(found[0]), in_quotes(found[1]));
  return std::ranges::find(headings, found[0]) - headings.begin();
}

}  // namespace nsverify
