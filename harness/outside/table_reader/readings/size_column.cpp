#include "harness/outside/table_reader/readings/size_column.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <tuple>

#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

// Finest first, of the values that can be sizes.
std::vector<double> sizes_in(const Column& column) {
  const bool is_count = column.role >= Role::per_side || (!is_size(column.role) && column.whole);
  std::vector<double> sizes;
  for (const double value : column.present()) {
    if (value > 0 && std::isfinite(value)) sizes.push_back(is_count ? 1 / value : value);
  }
  std::sort(sizes.begin(), sizes.end());
  sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
  return sizes;
}

// Whether they give the same orders, on the finest pair.
bool agree(const Column& a, const Column& b) {
  const auto [first, second] = std::pair(sizes_in(a), sizes_in(b));
  if (first.size() < 2 || second.size() < 2) return true;
  return std::abs(std::log(first[1] / first[0]) / std::log(second[1] / second[0]) - 1) < 0.1;
}

// The count must be 1/h up to a factor, to the digits that h has. It may include ghost cells.
bool is_inverse(const Column& count, const Column& h) {
  const auto length = [&](std::size_t row) {
    return count.values[row].value_or(NAN) * h.values[row].value_or(NAN);
  };
  const auto doubt = [&](std::size_t row) { return 2 * h.roundings[row] / h.values[row].value_or(NAN); };
  const std::size_t last = h.values.size() - 1;
  return h.roundings.empty() || !(std::abs(length(last) / length(0) - 1) > doubt(0) + doubt(last) + 1e-3);
}

std::vector<std::size_t> varying(const std::vector<Column>& columns, std::initializer_list<Role> roles) {
  std::vector<std::size_t> found;
  for (const Role role : roles) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (columns[i].role == role && !columns[i].is_constant()) found.push_back(i);
    }
  }
  return found;
}

// "mesh" may stand over 4, 6 and 8 cells, but "level" does not.
bool numbers_levels(const Column& column) {
  if (column.role != Role::index || !column.whole) return false;
  const std::string name = lower_case(column.name);
  const auto values = column.present();
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  return column.is_consecutive() ||
         (values.size() > 2 && *most - *least <= 2.0 * static_cast<double>(values.size() - 1) &&
          name.find("mesh") == std::string::npos && name.find("grid") == std::string::npos);
}

// The question ends in the likeliest answer.
[[noreturn]] void ask_for_size(const std::string& why, const std::vector<Column>& columns) {
  using enum Role;
  std::vector<std::size_t> sizes = varying(columns, {h, dt, per_side, steps, total});
  const bool has_none = sizes.empty();
  const bool is_indexed = std::ranges::any_of(
      columns, [](const Column& column) { return column.has_heading && numbers_levels(column); });
  for (std::size_t i = 0; has_none && i < columns.size(); ++i) {
    const Column& column = columns[i];
    if ((column.role == unknown || column.role == index) && !numbers_levels(column) &&
        !column.is_constant() && column.flaw.empty() && (!is_indexed || looks_chosen(column)))
      sizes.push_back(i);
  }
  const auto is_a_count = [&](std::size_t i) {
    return columns[i].role == total || (!is_size(columns[i].role) && columns[i].whole);
  };
  const auto option_for = [&](std::size_t i) {
    return fmt::format("--size {}{}", columns[i].as_an_option(), is_a_count(i) ? " --dim 1" : "");
  };
  Strings answers;
  for (const std::size_t i : std::span(sizes).first(std::min<std::size_t>(sizes.size(), 4)))
    answers.insert(answers.begin(), option_for(i));
  const std::string counts =
      std::ranges::any_of(sizes, is_a_count) ? " A total count takes --dim 2 or --dim 3." : "";
  const bool one_looks_chosen = !is_indexed && std::ranges::any_of(sizes, [&](std::size_t i) {
    return looks_chosen(columns[i]) && !columns[i].is_consecutive();
  });
  constexpr const char* by_ratio = "each level halves the size, give --ratio 2";
  if (sizes.empty()) refuse("{}. State the sizes with --sizes; or if {}", why, by_ratio);
  if (!has_none) refuse("{}. Which column is the size?{} Give {}", why, counts, join(answers, ", or "));
  if (!one_looks_chosen)
    refuse("{}.{} If a column is the size, give {}. If none is and {}", why, counts, join(answers, ", or "),
           by_ratio);
  const std::size_t likeliest = *std::ranges::find_if(
      sizes, [&](std::size_t i) { return looks_chosen(columns[i]) && !columns[i].is_consecutive(); });
  refuse("{}. If {}.{} If a column is the size, name it, as in {}", why, by_ratio, counts,
         option_for(likeliest));
}

// To the digits that are printed: errors that converge are nearly in one ratio, too.
bool is_geometric(const Column& column) {
  std::vector<std::pair<double, double>> sizes;  // with their relative roundings
  for (std::size_t row = 0; row < column.values.size(); ++row) {
    const double size = column.values[row].value_or(0);
    if (size > 0 && std::isfinite(size))
      sizes.emplace_back(size,
                         column.whole || column.roundings.empty() ? 1e-3 : column.roundings[row] / size);
  }
  std::sort(sizes.begin(), sizes.end());
  sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
  bool geometric = sizes.size() > 2;
  for (std::size_t i = 2; i < sizes.size(); ++i) {
    const auto [fine, middle, coarse] = std::tuple(sizes[i - 2], sizes[i - 1], sizes[i]);
    const double slack = std::clamp(fine.second + 2 * middle.second + coarse.second, 1e-6, 0.05);
    geometric = geometric && std::abs(fine.first * coarse.first / (middle.first * middle.first) - 1) < slack;
  }
  return geometric;
}

bool may_follow_an_index(const Column& column) {
  return is_geometric(column) || (column.integers && sizes_in(column).size() == column.values.size());
}

// A chosen size such as 0.3 is round, and a measured value is not.
bool is_round(double size) {
  const double in_tenths = size / std::pow(10, std::floor(std::log10(size)) - 1);
  return std::abs(in_tenths / 5 - std::round(in_tenths / 5)) < 1e-6;
}

std::size_t first_by_convention(const std::vector<Column>& columns) {
  const auto first = std::find_if(columns.begin(), columns.end(), [](const Column& column) {
    return column.role != Role::index && (column.has_heading || column.role != Role::error);
  });
  if (first == columns.end() || first->has_heading)
    ask_for_size("no heading names a size that varies, such as h, dt, n, cells or dofs", columns);
  if (first->is_consecutive() && first + 1 != columns.end() && may_follow_an_index(first[1]))
    ask_for_size("there are no headings, and the first column may only number the levels", columns);
  if (looks_chosen(*first)) return first - columns.begin();
  const auto any_later = [&](auto test) {
    return std::any_of(first + 1, columns.end(), [&](const Column& column) {
      return column.role == Role::unknown && !column.whole && test(column);
    });
  };
  if (any_later(looks_chosen))
    ask_for_size("there are no headings, and a later column looks more like sizes than the first", columns);
  // The sizes of unstructured meshes are measured too, but are seldom printed as the errors are.
  if (first->scientific || !any_later([](const Column& column) { return !column.plain; }))
    ask_for_size("there are no headings, and the first column may hold sizes or errors", columns);
  return first - columns.begin();
}

std::size_t find_size(const std::vector<Column>& columns, int dimension) {
  using enum Role;
  std::vector<std::size_t> found;
  if (dimension > 0) found = varying(columns, {total});
  // A count is exact, where h may be rounded.
  if (found.empty()) found = varying(columns, {per_side, h, dt});
  if (found.size() == 1 && columns[found[0]].role == dt && !varying(columns, {total}).empty())
    ask_for_size("both the mesh and the time step vary", columns);
  if (found.empty()) found = varying(columns, {total});
  if (found.empty()) found = varying(columns, {steps});
  if (found.empty()) return first_by_convention(columns);
  if (const Column& first = columns[found[0]];
      first.role == dt && first.integers && first.is_consecutive() && first.values.size() > 2)
    ask_for_size(fmt::format("{} may number the steps of one run", in_quotes(first.name)), columns);
  // Beside h, n may count anything.
  const bool has_h = found.size() > 1 && columns[found[0]].role == per_side && columns[found[1]].role == h;
  if (has_h && (dimension > 0 || !agree(columns[found[0]], columns[found[1]]) ||
                !is_inverse(columns[found[0]], columns[found[1]])))
    found.erase(found.begin());
  for (const std::size_t other : found) {
    if (agree(columns[found[0]], columns[other])) continue;
    ask_for_size(fmt::format("{} and {} refine at different rates", in_quotes(columns[found[0]].name),
                             in_quotes(columns[other].name)),
                 columns);
  }
  return found[0];
}

// "grid size" may stand over 10, 20 and 40 cells. Returns 0 where the column holds the size itself.
int dimension_of_count(const std::vector<Column>& columns, const Column& column, bool is_named,
                       int dimension) {
  const auto values = column.present();
  if (!column.integers || values.size() < 2) return 0;
  const bool rises = values.front() < values.back();
  if (dimension > 0 &&
      (is_named || (column.role == Role::h && (rises || has_word(column.name, " size gridsize meshsize ")))))
    return column.role == Role::dt ? 1 : dimension;
  const auto falls = [](const Column& errors) {
    return errors.role == Role::error && errors.values.back() < errors.values.front();
  };
  if (rises && std::ranges::any_of(columns, falls))
    refuse(
        "the errors fall as {0} grows. If it is the size all the same, state the sizes with --sizes; if it "
        "counts cells per side or steps, give --size {1} --dim 1",
        in_quotes(column.name), column.as_an_option());
  return 0;
}

}  // namespace

bool looks_chosen(const Column& column) {
  const auto sizes = sizes_in(column);
  if (column.whole) return !column.scientific || sizes.empty() || sizes[0] > 1e-7;
  const auto all = [&](auto test) { return std::all_of(sizes.begin(), sizes.end(), test); };
  // Errors of the second order fall by 4, and sizes seldom do.
  return (is_geometric(column) && sizes[1] < 3.5 * sizes[0]) || all(is_round) ||
         all([](double size) { return size > 1e-3 && std::abs(1 / size - std::round(1 / size)) < 0.01; });
}

double SizeColumn::size_of(double value) const {
  return dimension == 0 ? value : dimension == 1 ? 1 / value : std::pow(value, -1.0 / dimension);
}

std::size_t column_named(const std::vector<Column>& columns, const std::string& name) {
  const Strings names = names_of(columns);
  if (names.empty()) refuse("the table has no column with numbers");
  const bool is_number =
      !name.empty() && name.size() <= 3 && name.find_first_not_of("0123456789") == std::string::npos;
  if (!is_number || std::count(names.begin(), names.end(), name) > 0) return find_column(name, names);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (columns[i].number == std::stoi(name)) return i;
  }
  refuse("the table has no column {} with numbers", name);
}

bool has_column(const std::vector<Column>& columns, const std::string& name) {
  try {
    column_named(columns, name);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

SizeColumn choose_size(const std::vector<Column>& columns, const std::optional<std::string>& name,
                       int dimension) {
  const std::size_t index =
      name ? at_place("--size", [&] { return column_named(columns, *name); }) : find_size(columns, dimension);
  const Column& column = columns[index];
  const bool in_time = column.role == Role::dt || column.role == Role::steps;
  if (column.role == Role::h || column.role == Role::dt)
    return {index, in_time, dimension_of_count(columns, column, name.has_value(), dimension)};
  if (numbers_levels(column) && (column.present().size() > 2 || dimension == 0))
    refuse("{} numbers the levels and is not a size. If each halves it, give --ratio 2",
           in_quotes(column.name));
  if (column.role == Role::steps || column.of_grids || column.name.starts_with("1/"))
    return {index, in_time, 1};
  if (column.role == Role::per_side) return {index, false, std::max(dimension, 1)};
  if (column.role != Role::total && !column.whole) {
    if (dimension > 0 && !name)
      refuse("--dim is for a count, and {} holds fractions", in_quotes(column.name));
    return {index};
  }
  if (dimension == 0) {
    // The likeliest answer comes last: halving multiplies a total by 4 or by 8.
    const auto sizes = sizes_in(column);
    const double growth = sizes.size() > 1 ? sizes[1] / sizes[0] : 4;
    const double largest = sizes.empty() ? 0 : 1 / sizes[0];
    const int likeliest = std::abs(growth - 2) < 1e-9                     ? 1
                          : growth > 5.5 || (growth < 3 && largest > 2e5) ? 3
                          : growth > 3 || largest > 5000                  ? 2
                                                                          : 1;
    Strings answers{"if it is per side, --dim 1", "if a total in 2D, --dim 2", "if a total in 3D, --dim 3"};
    std::rotate(answers.begin() + likeliest - 1, answers.begin() + likeliest, answers.end());
    if (column.is_consecutive()) answers.emplace_back("if it counts halvings, --ratio 2");
    refuse("{} is a count. Give, {}", in_quotes(column.name), join(answers, "; "));
  }
  return {index, false, dimension};
}

}  // namespace nsverify
