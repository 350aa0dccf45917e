// A table does not always say what its sizes are: a column headed N may count cells along a side, points, or
// all unknowns. Each possible reading is a `Sizing`, and the choice among them goes in this order:
//
// 1. Sizes that the user has stated are taken as they are.
// 2. The options and the headings give the usual reading. It stands if the table prints no rates, or if its
//    rates follow from that reading.
// 3. Otherwise the printed rates serve as a checksum. A reading from which they do follow may replace the
//    usual one, but only where the headings leave room for it.
// 4. If the rates contradict the reading and no known convention explains that, the user is asked.
#include "harness/outside/table_reader/readings/size_choice.hpp"

#include <algorithm>
#include <cmath>

#include "harness/model/rates.hpp"
#include "harness/outside/table_reader/cells/numeral.hpp"
#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

constexpr std::size_t most_columns_tried = 6;

// These shares are of the logarithm of a refinement ratio. They were chosen by trial on other codes' tables.
constexpr double exactly = 1e-9;
constexpr double between_two_measures = 0.2;  // of one mesh, such as its cells and its unknowns
constexpr double of_unstructured_meshes = 0.15;
constexpr double of_unknowns_on_coarse_meshes = 0.4;
constexpr double of_a_total_count = 0.25;

// The logarithm of the refinement ratio between the two finest levels.
double log_of_last_ratio(const Sizing& sizing) {
  const auto rows = sizing.rows();
  return rows.size() < 2 ? 0 : std::log(sizing.sizes[rows.end()[-2]] / sizing.sizes[rows.back()]);
}

// The cells and the unknowns of one ladder refine alike, at least on its finest meshes.
bool refine_alike(const Sizing& a, const Sizing& b) {
  return std::abs(log_of_last_ratio(a) / log_of_last_ratio(b) - 1) < between_two_measures;
}

// Whether each pair of levels has about this refinement ratio.
bool has_ratios_near(const Sizing& sizing, double ratio, double share) {
  const auto rows = sizing.rows();
  return std::adjacent_find(rows.begin(), rows.end(), [&](auto a, auto b) {
           return std::abs(std::log(sizing.sizes[a] / sizing.sizes[b]) / std::log(ratio) - 1) > share;
         }) == rows.end();
}

bool is_in_one_ratio(const Sizing& sizing) {
  return has_ratios_near(sizing, std::exp(log_of_last_ratio(sizing)), exactly);
}

class SizeChooser {
 public:
  SizeChooser(const Grid& grid, const std::vector<Column>& columns, const TableOptions& options,
              const std::set<std::size_t>& judged)
      : grid_(grid), columns_(columns), options_(options), rates_(columns, judged) {}

  SizeChoice choose() {
    const bool has_rates = !rates_.empty() && !options_.ignore_rates;
    if (!options_.sizes.empty()) return as_stated(has_rates);
    if (has_rates) collect_confirmed();
    Sizing sizing;
    try {
      sizing = usual_reading();
    } catch (const InputError&) {
      if (options_.size || has_varying({Role::dt, Role::steps})) throw;
      if (const auto found = where_no_heading_names_a_size()) return with_checked_direction(*found);
      if (const auto found = by_overall_rates()) return *found;
      throw;
    }
    const RateCheck check = has_rates && sizing.is_valid() ? rates_.check(sizing) : RateCheck{};
    if (check.confirms()) return {sizing, check};
    if (const auto better = replacement_for(sizing)) return *better;
    if (!sizing.is_valid()) return {sizing};
    if (check.discrepancy && !rates_follow_a_convention(sizing))
      refuse_contradiction(sizing, *check.discrepancy);
    ask_about_a_doubtful_count(sizing);
    return {sizing, check};
  }

 private:
  const Column& column_of(const Sizing& sizing) const { return columns_[*sizing.column]; }
  bool is_named(const Sizing& sizing) const { return sizing.ratio == 0 && is_size(column_of(sizing).role); }

  bool has_varying(std::initializer_list<Role> roles) const {
    return std::any_of(columns_.begin(), columns_.end(), [&](const Column& column) {
      return std::count(roles.begin(), roles.end(), column.role) > 0 && !column.is_constant();
    });
  }

  // The table's rates still tell which columns are errors, but cannot overrule the user.
  SizeChoice as_stated(bool has_rates) const {
    const bool in_time =
        has_varying({Role::dt, Role::steps}) && !has_varying({Role::h, Role::per_side, Role::total});
    Sizing sizing = sizing_by_column(columns_, {columns_.size() - 1, in_time, options_.dimension});
    sizing.is_stated = true;
    return {sizing, has_rates && sizing.is_valid() ? rates_.check(sizing) : RateCheck{}};
  }

  // The counts 33, 65, 129 are of points, and 31, 63, 127 are of inner points: both stand for 32, 64, 128
  // cells.
  Sizing with_points_as_cells(const Sizing& sizing) const {
    if (sizing.dimension != 1 || sizing.in_time || !sizing.is_valid() || sizing.sizes.size() < 3 ||
        is_in_one_ratio(sizing))
      return sizing;
    constexpr double coarsest_of_points = 0.15;  // small counts such as 3, 5, 9 may be cells by chance
    for (const int offset : {-1, 1}) {
      Sizing shifted = sizing_by_points(columns_, *sizing.column, offset);
      if (shifted.is_valid() && has_ratios_near(shifted, 2, exactly) &&
          std::ranges::max(sizing.sizes) < coarsest_of_points)
        return shifted;
    }
    return sizing;
  }

  Sizing usual_reading() const {
    if (options_.ratio == 0)
      return with_points_as_cells(
          sizing_by_column(columns_, choose_size(columns_, options_.size, options_.dimension)));
    if (!options_.size) return sizing_by_ratio(columns_, options_.ratio);
    return sizing_by_ratio(columns_, options_.ratio,
                           at_place("--size", [&] { return column_named(columns_, *options_.size); }));
  }

  // Collects the readings from which the printed rates follow. Those that rest on a heading come first.
  void collect_confirmed() {
    const auto consider = [&](const Sizing& sizing) {
      if (!sizing.is_valid()) return;
      if (RateCheck check = rates_.check(sizing); check.confirms())
        confirmed_.push_back({sizing, std::move(check), true});
    };
    const auto consider_all = [&](auto test) {
      std::size_t tried = 0;
      for (std::size_t i = 0; i < columns_.size() && tried < most_columns_tried; ++i) {
        const Column& column = columns_[i];
        if (!test(column) || !column.flaw.empty()) continue;
        ++tried;
        const bool in_time = column.role == Role::dt || column.role == Role::steps;
        const bool is_count = is_size(column.role) ? column.role >= Role::per_side : column.whole;
        const int highest = !is_count ? 0 : in_time || column.of_grids ? 1 : 3;
        for (int dimension = is_count ? 1 : 0; dimension <= highest; ++dimension)
          consider(sizing_by_column(columns_, {i, in_time, dimension}));
      }
    };
    const auto is_open = [](const Column& column) {
      return column.role == Role::unknown || column.role == Role::index;
    };
    consider_all([](const Column& column) { return column.role == Role::h || column.role == Role::dt; });
    consider_all([](const Column& column) { return column.role >= Role::per_side; });
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (columns_[i].role != Role::per_side) continue;
      for (const int offset : {-1, 1}) consider(sizing_by_points(columns_, i, offset));
    }
    consider_all([&](const Column& column) {
      return is_open(column) && !column.whole && looks_chosen(column) && is_before_the_errors(column);
    });
    consider_all([&](const Column& column) { return is_open(column) && column.integers; });
    for (const double ratio : rates_.likely_ratios()) consider(sizing_by_ratio(columns_, ratio));
    consider_all([&](const Column& column) { return !column.has_heading && is_before_the_errors(column); });
  }

  // An error of first order fits the rates as a size would, so only the first column of measures may be one.
  bool is_before_the_errors(const Column& column) const {
    const std::size_t first = first_measured();
    return first + 1 < columns_.size() && &column == &columns_[first] &&
           columns_[first + 1].role != Role::rate;
  }

  std::size_t first_measured() const {
    return std::find_if(columns_.begin(), columns_.end(),
                        [](const Column& column) { return !column.whole; }) -
           columns_.begin();
  }

  // Without headings, a column that has no rates of its own may be the size.
  bool leaves_no_room_for_a_size(const SizeChoice& choice) const {
    return !grid_.headings.empty() || choice.check.confirmed.contains(first_measured());
  }

  // Rates are known without their signs, so they do not show which way the levels go.
  const SizeChoice& with_checked_direction(const SizeChoice& choice) const {
    const auto rows = choice.sizing.rows();
    const auto grows = [&](std::size_t column) {
      const auto& errors = columns_[column].values;
      return std::abs(errors[rows.back()].value_or(NAN)) > std::abs(errors[rows.front()].value_or(NAN));
    };
    const double ratio = choice.sizing.ratio;
    if (ratio == 0 || !std::all_of(choice.check.confirmed.begin(), choice.check.confirmed.end(), grows))
      return choice;
    refuse(
        "there are no sizes, and the errors grow from level to level. If the coarsest comes first, give "
        "--ratio {:.4g}; if the finest, --ratio {:.4g}",
        ratio, 1 / ratio);
  }

  // Rates that fit a count itself may be in h, or per unknown. An unnamed count may fit by chance.
  bool leaves_the_dimension_open(const Sizing& sizing) const {
    if (options_.dimension > 0 || sizing.dimension == 0 || sizing.in_time) return false;
    return !is_named(sizing) || (sizing.dimension == 1 && column_of(sizing).role != Role::per_side);
  }

  bool suits_the_options(const Sizing& sizing) const {
    return sizing.dimension == 0 || options_.dimension == 0 || sizing.dimension == options_.dimension;
  }

  std::optional<SizeChoice> where_no_heading_names_a_size() const {
    const bool names_one = has_varying({Role::h, Role::per_side, Role::total});
    for (const SizeChoice& choice : confirmed_) {
      const Sizing& sizing = choice.sizing;
      if ((names_one && !is_named(sizing)) || !suits_the_options(sizing)) continue;
      if (sizing.ratio > 0 && !leaves_no_room_for_a_size(choice)) continue;
      if (!leaves_the_dimension_open(sizing)) return choice;
      if (names_one) break;
      if (sizing.dimension > 1) refuse("no heading names a size. {}", advice_for(sizing));
      refuse(
          "the table's own rates fit {} as a count. If that is a total, its dimension goes in place of the "
          "1; if it is per side, give {}",
          in_quotes(column_of(sizing).name), options_for(sizing, columns_));
    }
    return std::nullopt;
  }

  // A table without sizes may end in one row of rates. If those of the last pair or of all levels fit sizes
  // that halve, then the sizes do.
  std::optional<SizeChoice> by_overall_rates() const {
    const Sizing halving = sizing_by_ratio(columns_, 2);
    if (grid_.overall_rates.empty() || !halving.is_valid() ||
        has_varying({Role::h, Role::per_side, Role::total}))
      return std::nullopt;
    const auto rows = halving.rows();
    bool fits = false;
    for (const Column& column : columns_) {
      const auto printed = read_numeral(grid_.overall_rates[column.number - 1]);
      if (!printed) continue;
      const auto fits_from = [&](std::size_t row) {
        const double rate = pair_rate({halving.sizes[row], column.values[row].value_or(NAN)},
                                      {halving.sizes[rows.back()], column.values[rows.back()].value_or(NAN)});
        constexpr double rounding_of_a_rate = 0.03;
        return std::abs(rate / printed->value - 1) < rounding_of_a_rate;
      };
      fits = fits_from(rows.front()) || fits_from(rows.end()[-2]);
      if (!fits) break;
    }
    return fits ? std::optional(SizeChoice{halving, {}, true}) : std::nullopt;
  }

  std::optional<SizeChoice> replacement_for(const Sizing& usual) const {
    if (options_.ratio > 0) return std::nullopt;
    for (const SizeChoice& choice : confirmed_) {
      if (!options_.size && suits_the_options(choice.sizing) && may_replace(usual, choice))
        return with_checked_direction(choice);
      if (const auto exact = made_exact(usual, choice)) return SizeChoice{*exact, choice.check, true};
    }
    return std::nullopt;
  }

  bool may_replace(const Sizing& usual, const SizeChoice& choice) const {
    const Sizing& other = choice.sizing;
    const Column& column = column_of(usual);
    // Without headings, a first column that has rates of its own holds errors.
    if (other.ratio > 0) return !is_named(usual) && choice.check.confirmed.contains(*usual.column);
    if (leaves_the_dimension_open(other)) return false;
    if (!is_named(usual)) return !usual.is_valid() || column.is_consecutive() || refine_alike(usual, other);
    // A column headed n may be a total after all, or may not be in proportion to 1/h.
    return column.role == Role::per_side && is_named(other) && !other.in_time && options_.dimension == 0 &&
           usual.is_valid();
  }

  // The usual reading with a small flaw mended: points that were taken for cells, rounded sizes, or unknowns.
  std::optional<Sizing> made_exact(const Sizing& usual, const SizeChoice& choice) const {
    const Sizing& other = choice.sizing;
    if (!usual.is_valid() || choice.check.confirmed.contains(*usual.column)) return std::nullopt;
    if (other.offset != 0)
      return usual.column == other.column && usual.dimension == 1 ? std::optional(other) : std::nullopt;
    if (other.ratio == 0) return std::nullopt;
    if (usual.dimension == 0) return unrounded(usual, other.ratio);
    // Unknowns grow more slowly than cells, by those on the boundary.
    const bool lags = !column_of(usual).is_consecutive() && !is_in_one_ratio(usual) &&
                      usual.rows() == other.rows() && refine_alike(usual, other) &&
                      has_ratios_near(usual, other.ratio, of_unknowns_on_coarse_meshes);
    return lags ? std::optional(other) : std::nullopt;
  }

  // Sizes that are printed as 0.25, 0.13, 0.06 and 0.03 halve exactly, within their rounding.
  std::optional<Sizing> unrounded(Sizing sizing, double ratio) const {
    if (is_in_one_ratio(sizing)) return std::nullopt;
    const Column& column = column_of(sizing);
    const auto rows = sizing.rows();
    sizing.ratio = ratio;
    for (std::size_t i = 1; i < rows.size(); ++i) {
      const double shrinking = std::pow(sizing.ratio, -static_cast<double>(i));
      sizing.sizes[rows[i]] = sizing.sizes[rows[0]] * shrinking;
      const double rounding = column.roundings[rows[i]] + column.roundings[rows[0]] * shrinking;
      if (std::abs(sizing.sizes[rows[i]] - *column.values[rows[i]]) > rounding) return std::nullopt;
    }
    return sizing;
  }

  // The printed rates may differ from ours with no mistake, as when they are per unknown or assume halving.
  bool rates_follow_a_convention(const Sizing& sizing) const {
    if (sizing.ratio == 0 && sizing.dimension == 0 && !is_in_one_ratio(sizing) &&
        !rates_.check(sizing, true).discrepancy)
      return true;
    return std::any_of(confirmed_.begin(), confirmed_.end(), [&](const SizeChoice& choice) {
      const Sizing& other = choice.sizing;
      // Unstructured meshes only nearly halve.
      if (other.ratio > 0)
        return sizing.ratio == 0 && sizing.dimension == 0 && !is_in_one_ratio(sizing) &&
               has_ratios_near(sizing, other.ratio, of_unstructured_meshes);
      const bool is_the_same = other.column == sizing.column;
      // The rates are per unknown. But a count that doubles each time is more likely one along a side.
      if (other.dimension == 1 && (is_the_same || column_of(other).role == Role::total)) {
        const bool doubles =
            is_in_one_ratio(other) && std::abs(log_of_last_ratio(other) - std::log(2)) < exactly;
        if (!(is_the_same && doubles)) return true;
      }
      return !is_the_same && is_named(other) &&
             (refine_alike(sizing, other) ||
              (options_.size && is_named(sizing) && sizing.in_time != other.in_time));
    });
  }

  std::string advice_for(const Sizing& sizing) const {
    return fmt::format("The table's rates fit if {}; for that, {}give {}", formula_of(sizing, columns_),
                       options_.ratio > 0 && sizing.ratio == 0 ? "leave out --ratio and " : "",
                       options_for(sizing, columns_));
  }

  [[noreturn]] void refuse_contradiction(const Sizing& sizing, const Discrepancy& discrepancy) const {
    const Column& rates = columns_[discrepancy.rates];
    const CutLine& row = grid_.rows[discrepancy.row];
    const std::string advice =
        confirmed_.empty() ? "Is a number mistyped, or a row missing? If only the printed rates are wrong, "
                             "give --ignore-rates"
                           : "If they are wrong, add --ignore-rates. " + advice_for(confirmed_[0].sizing);
    refuse(
        "the table's own rates contradict the reading that {}: {} {} has {} under {}, where {} gives {:.2f}. "
        "{}",
        formula_of(sizing, columns_), grid_.row_word(), row.number, row.cells[rates.number - 1],
        in_quotes(rates.name), in_quotes(columns_[*discrepancy.errors].name), discrepancy.computed, advice);
  }

  void ask_about_a_doubtful_count(const Sizing& sizing) const {
    if (sizing.dimension != 1 || options_.dimension > 0 || sizing.in_time) return;
    // Halving h multiplies a total count by nearly 4 in 2D, as in 25, 81, 289, and by nearly 8 in 3D.
    constexpr double least_growth_in_2d = 3.3;
    constexpr double least_growth_in_3d = 5.5;
    const bool grows_as_a_total =
        sizing.sizes.size() > 2 && log_of_last_ratio(sizing) > std::log(least_growth_in_2d) &&
        !is_in_one_ratio(sizing) &&
        has_ratios_near(sizing, std::exp(log_of_last_ratio(sizing)), of_a_total_count);
    if (grows_as_a_total && lower_case(column_of(sizing).name) == "n" && !column_of(sizing).of_grids) {
      refuse("{} grows as a total count does. If it is per side all the same, give --dim 1; if not, --dim {}",
             in_quotes(column_of(sizing).name),
             log_of_last_ratio(sizing) > std::log(least_growth_in_3d) ? 3 : 2);
    }
    for (const Column& column : columns_) {
      if (column.role != Role::error && column.role != Role::unknown) continue;
      std::vector<Sample> samples;
      for (const std::size_t row : sizing.rows())
        samples.push_back({sizing.sizes[row], std::abs(column.values[row].value_or(NAN))});
      if (!may_count_halvings(samples)) continue;
      refuse(
          "{} falls by one factor for each unit of {}. If that counts cells per side, give --dim 1; if "
          "halvings, --ratio 2",
          in_quotes(column.name), in_quotes(column_of(sizing).name));
    }
  }

  const Grid& grid_;
  const std::vector<Column>& columns_;
  const TableOptions& options_;
  PrintedRates rates_;
  std::vector<SizeChoice> confirmed_;
};

}  // namespace

SizeChoice choose_sizing(const Grid& grid, const std::vector<Column>& columns, const TableOptions& options,
                         const std::set<std::size_t>& judged) {
  return SizeChooser(grid, columns, options, judged).choose();
}

}  // namespace nsverify
