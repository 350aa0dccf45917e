#include "fem/mesh/layout.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "fem/mesh/bubbles.hpp"

namespace nsverify::detail {

Layout::Layout(const Mesh& mesh, ScalarElement element)
    : mesh_(mesh), nodes_(element.bubble ? nodes_with_bubbles(mesh) : mesh.distribute(element)) {}

std::vector<int> Layout::matrix_rows(int first, int stride) const {
  Numbers rows(local());
  for (int node = 0; node < owned(); ++node) rows[node] = first + stride * node;
  update_ghosts(rows.data(), 1);
  return {rows.begin(), rows.end()};
}

const std::vector<int>& Layout::gathered_places() const {
  if (gathered_places_) return *gathered_places_;
  // A node's owner has all of its cells, and so knows the first.
  using Meeting = std::pair<Mesh::CellKey, long>;
  std::vector<Meeting> first_met(owned(), {{std::numeric_limits<long>::max()}, 0});
  for (int cell = 0; cell < cells().cells(); ++cell) {
    for (long i = 0; const int node : cells().of(cell)) {
      const Meeting meeting{mesh_.key_of(cell), i++};
      if (node < owned()) first_met[node] = std::min(first_met[node], meeting);
    }
  }
  std::vector<Meeting> all = of_all_ranks(ranks_, first_met);
  std::ranges::sort(all);
  Numbers places(local());
  for (int node = 0; node < owned(); ++node)
    places[node] = static_cast<double>(std::ranges::lower_bound(all, first_met[node]) - all.begin());
  update_ghosts(places.data(), 1);
  return gathered_places_.emplace(places.begin(), places.end());
}

Numbers Layout::gather(const Numbers& values, int components) const {
  const std::vector<int>& places = gathered_places();
  Numbers all(total() * components);
  for (int node = 0; node < owned(); ++node) {
    std::copy_n(&values[node * components], components, &all[places[node] * components]);
  }
  sum_over(ranks_, all);
  return all;
}

Numbers Layout::scatter(const Numbers& all, int components) const {
  if (std::ssize(all) != static_cast<long>(total()) * components)
    throw std::invalid_argument("the values are of another space");
  const std::vector<int>& places = gathered_places();
  Numbers values(local() * components);
  for (int node = 0; node < local(); ++node) {
    std::copy_n(&all[places[node] * components], components, &values[node * components]);
  }
  return values;
}

double Layout::dot(const Numbers& a, const Numbers& b, int components) const {
  return sum_over(ranks_, inner_product(a, b, owned() * components));
}

}  // namespace nsverify::detail
