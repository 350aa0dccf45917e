#include "fem/solvers/coupled_system.hpp"

#include <algorithm>
#include <cmath>

namespace nsverify::detail {
namespace {

int total_of(const CoupledSystem::Systems& systems, int (LinearSystem::*count)() const) {
  int sum = 0;
  for (const auto& system : systems) sum += (*system.*count)();
  return sum;
}

// A flow's continuity rows are negated, so that its matrix is symmetric.
double sign_of_rows(CoupledSite test) {
  return test.is_pressure ? -1 : 1;
}

}  // namespace

CoupledSystem::CoupledSystem(const Tables& tables, Systems systems, bool is_constant)
    : LinearSystem(tables, total_of(systems, &LinearSystem::field_size),
                   total_of(systems, &LinearSystem::size)),
      systems_(std::move(systems)),
      is_constant_(is_constant) {
  const int first = first_row(ranks(), size());
  for (int field = 0, pressure = field_size(); const auto& system : systems_) {
    system->number_rows(first + field, first + pressure);
    field_starts_.push_back(std::exchange(field, field + system->field_size()));
    pressure_starts_.push_back(std::exchange(pressure, pressure + system->size() - system->field_size()));
  }
}

void CoupledSystem::set(const CoupledParts& equations) {
  equations_ = &equations;
  for (int i = 0; i < part_count(); ++i) {
    const Equation& equation = equations.parts[i].equation;
    flow(i) != nullptr ? flow(i)->set(equation) : part(i).set(equation.lhs);
  }
  largest_in_links_ = {};
  for (const auto& [test, trial, terms] : equations.links)
    largest_in_links_.at((test.is_pressure ? 2 : 0) + (trial.is_pressure ? 1 : 0)) +=
        max_over(ranks(), largest_entry_of(terms));
  for (int i = 0; i < part_count(); ++i) {
    if (flow(i) != nullptr && !part(i).is_constrained()) find_whether_constant_is_fixed(i);
  }
}

// Boundary values that are imposed weakly leave the constant free, and natural conditions do not.
void CoupledSystem::find_whether_constant_is_fixed(int number) {
  // Bent cells leave a trace far below this share of the divergence's entries, and an open side about all.
  constexpr double trace = 1e-3;
  Numbers x(size());
  std::fill_n(x.begin() + pressure_starts_[number], part(number).size() - part(number).field_size(), 1.0);
  Numbers image(size());
  apply(x.data(), image.data());
  image.resize(field_size());
  flow(number)->set_constant_fixed(max_over(ranks(), largest_magnitude(image)) >
                                   trace * tables().divergence.largest_entry);
}

Numbers CoupledSystem::of_part(int number, const double* x) const {
  const FieldSystem& system = part(number);
  Numbers own(system.size());
  const auto rest = std::copy_n(x + field_starts_[number], system.field_size(), own.begin());
  std::copy_n(x + pressure_starts_[number], own.end() - rest, rest);
  return own;
}

void CoupledSystem::put_part(int number, const Numbers& own, double* x) const {
  const auto rest = own.begin() + part(number).field_size();
  std::copy(own.begin(), rest, x + field_starts_[number]);
  std::copy(rest, own.end(), x + pressure_starts_[number]);
}

// The result includes the ghost values.
Numbers CoupledSystem::function_at(CoupledSite site, const double* x) const {
  const Layout& layout = (site.is_pressure ? tables().pressure : part(site.part).space()).layout();
  const int components = site.is_pressure ? 1 : part(site.part).components();
  Numbers function(components * layout.local());
  std::copy_n(x + (site.is_pressure ? pressure_starts_ : field_starts_)[site.part],
              components * layout.owned(), function.begin());
  if (!site.is_pressure) part(site.part).clear_fixed(function.data());
  layout.update_ghosts(function.data(), components);
  return function;
}

void CoupledSystem::add_link(const CoupledLink& link, double factor, const Numbers& function,
                             Numbers& own) const {
  const FieldSystem& tested = part(link.test.part);
  const auto rows = link.test.is_pressure ? std::span(own).subspan(tested.field_size())
                                          : std::span(own).first(tested.field_size());
  add_products(link.terms, factor * sign_of_rows(link.test), function.data(), rows,
               link.test.is_pressure ? 1 : tested.components());
}

void CoupledSystem::apply(const double* x, double* y) const {
  for (int i = 0; i < part_count(); ++i) {
    Numbers image(part(i).size());
    part(i).apply(of_part(i, x).data(), image.data());
    for (const CoupledLink& link : equations_->links) {
      if (link.test.part == i) add_link(link, 1, function_at(link.trial, x), image);
    }
    part(i).make_solvable(image);
    put_part(i, image, y);
  }
}

void CoupledSystem::subtract_earlier_parts(int number, const double* x, Numbers& own) const {
  for (const CoupledLink& link : equations_->links) {
    if (link.test.part == number && link.trial.part < number)
      add_link(link, -1, function_at(link.trial, x), own);
  }
  part(number).clear_fixed(own.data());
}

Numbers CoupledSystem::right_hand_side() const {
  std::vector<Velocity> given;
  given.reserve(part_count());
  for (int i = 0; i < part_count(); ++i)
    given.emplace_back(part(i).prescribed_part(equations_->parts[i].boundary_values));
  Numbers rhs(size());
  for (int i = 0; i < part_count(); ++i) {
    Numbers own = flow(i) != nullptr
                      ? flow(i)->right_hand_side(given[i])
                      : part(i).right_hand_side(equations_->parts[i].equation.rhs.values, given[i].values);
    for (const CoupledLink& link : equations_->links) {
      if (link.test.part == i && !link.trial.is_pressure && part(link.trial.part).is_constrained())
        add_link(link, -1, given[link.trial.part].values, own);
    }
    part(i).make_solvable(own);
    put_part(i, own, rhs.data());
  }
  return rhs;
}

Numbers CoupledSystem::pack(const CoupledParts& equations) const {
  Numbers x(size());
  for (int i = 0; i < part_count(); ++i) {
    const Flow& value = equations.parts[i].value;
    put_part(i, flow(i) != nullptr ? flow(i)->pack(value) : part(i).pack(value.velocity.values), x.data());
  }
  return x;
}

void CoupledSystem::unpack(const Numbers& x, CoupledParts& equations) const {
  for (int i = 0; i < part_count(); ++i) {
    const Velocity given(part(i).prescribed_part(equations.parts[i].boundary_values));
    const Numbers own = of_part(i, x.data());
    equations.parts[i].value =
        flow(i) != nullptr ? flow(i)->unpack(own, given) : Flow{Velocity(part(i).unpack(own, given.values))};
  }
}

void CoupledSystem::make_solvable(Numbers& rhs) const {
  for (int i = 0; i < part_count(); ++i) {
    Numbers own = of_part(i, rhs.data());
    part(i).make_solvable(own);
    put_part(i, own, rhs.data());
  }
}

void CoupledSystem::clear_fixed(double* values) const {
  for (int i = 0; i < part_count(); ++i) part(i).clear_fixed(values + field_starts_[i]);
}

void CoupledSystem::remove_free_constants(double* correction) const {
  for (int i = 0; i < part_count(); ++i) {
    if (flow(i) != nullptr) flow(i)->remove_free_constant(correction + pressure_starts_[i]);
  }
}

double CoupledSystem::continuity_weight() const {
  for (int i = 0; i < part_count(); ++i) {
    if (flow(i) != nullptr) return part(i).continuity_weight();
  }
  return 1;
}

double CoupledSystem::size_of_load(const Numbers& rhs, const Numbers& x) const {
  double size = 0;
  for (int i = 0; i < part_count(); ++i)
    size = std::hypot(size, part(i).size_of_load(of_part(i, rhs.data()), of_part(i, x.data())));
  return size;
}

// Each field must be accurate, also if it is far smaller than the others.
double CoupledSystem::harmless_residual(const Numbers& x) const {
  double least = HUGE_VAL;
  for (int i = 0; i < part_count(); ++i)
    least = std::min(least, part(i).harmless_residual(of_part(i, x.data())));
  return least;
}

std::pair<double, double> CoupledSystem::column_sizes(bool balanced) const {
  std::pair sizes{0.0, 0.0};
  for (const auto& system : systems_) {
    const auto [of_field, of_rest] = system->column_sizes(balanced);
    sizes = {std::max(sizes.first, of_field), std::max(sizes.second, of_rest)};
  }
  const double weight = balanced ? continuity_weight() : 1;
  return {sizes.first + largest_in_links_[0] + weight * largest_in_links_[2],
          sizes.second + largest_in_links_[1] + weight * largest_in_links_[3]};
}

void CoupledSystem::list_entries(MatrixEntries& entries) const {
  for (const auto& system : systems_) system->list_entries(entries);
  // -1 for a prescribed value.
  const auto row_at = [&](CoupledSite site, int node, int component) {
    if (site.is_pressure) return static_cast<const FlowSystem&>(part(site.part)).pressure_row(node);
    return part(site.part).is_fixed(node, component) ? -1 : part(site.part).row_of(node, component);
  };
  for (const CoupledLink& link : equations_->links) {
    for_entries(link.terms, link.test.is_pressure ? 1 : part(link.test.part).components(),
                [&](const SparseEntry& at) {
                  const int row = row_at(link.test, at.row, at.row_component);
                  const int column = row_at(link.trial, at.column, at.column_component);
                  if (row >= 0 && column >= 0) entries.add(row, column, sign_of_rows(link.test) * at.value);
                });
  }
}

Numbers CoupledSystem::pivots() const {
  Numbers all(size());
  for (int i = 0; i < part_count(); ++i) put_part(i, part(i).pivots(), all.data());
  return all;
}

std::vector<LinearSystem::Part> CoupledSystem::parts() const {
  std::vector<Part> all;
  for (const auto& system : systems_) std::ranges::copy(system->parts(), std::back_inserter(all));
  for (const CoupledLink& link : equations_->links) {
    for (const SparseTerm& term : link.terms) all.emplace_back(term.factor, term.values.get());
  }
  return all;
}

unsigned CoupledSystem::structure() const {
  constexpr unsigned base = 1009;
  unsigned number = 0;
  for (const auto& system : systems_) number = number * base + system->structure();
  for (const CoupledLink& link : equations_->links) {
    for (const CoupledSite site : {link.test, link.trial})
      number = number * base + 2 * site.part + (site.is_pressure ? 1 : 0);
    number = structure_of(link.terms, number);
  }
  return number;
}

}  // namespace nsverify::detail
