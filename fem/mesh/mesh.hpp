// All that the project asks of deal.II about a mesh. The module in deal_ii/ does it, so that nothing else
// needs a `dim` template, and deal.II is loaded only when a flow is computed.
#pragma once

#include <any>
#include <array>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "fem/basics/communication.hpp"
#include "fem/basics/element.hpp"
#include "fem/basics/pattern.hpp"
#include "problems/mesh_level.hpp"

namespace nsverify::detail {

struct QuadratureRule {
  std::vector<Point> points;
  Numbers weights;
};

struct ScalarElement {
  int degree;
  bool continuous;
  bool bubble = false;  ///< on simplices of degree 1: whether each has one more node, at its centre
};

/// A nodal basis on the reference cell.
class Shapes {
 public:
  virtual ~Shapes() = default;

  virtual ScalarElement element() const = 0;

  /// The nodes of a discontinuous element lie inside the cell.
  virtual const std::vector<Point>& nodes() const = 0;

  /// Of each function: the value for -1, and the derivative along an axis for that axis. In d dimensions,
  /// d + a d + b stands for the second derivative along the axes a and b.
  virtual Numbers at(const Point& reference, int derivative) const = 0;

  /// A `const dealii::FiniteElement<dim>*`.
  virtual std::any deal_ii_element() const = 0;
};

/// Brings the values of a rank's ghost nodes from their owners. All ranks must call it.
class GhostExchange {
 public:
  virtual ~GhostExchange() = default;
  virtual void update(double* values, int components) const = 0;

  /// The transpose: adds the ghosts' values to their owners', and leaves the ghosts' undefined.
  virtual void add_to_owners(double* values, int components) const = 0;
};

/// One rank's share of a scalar space, in local numbers: the owned nodes, and then the ghosts. Nodes that
/// periodicity makes equal are one.
struct Nodes {
  std::shared_ptr<const Shapes> shapes{};
  CellNodes cells{};
  int owned = 0;
  int first = 0;  ///< how many the ranks before this one own
  int total = 0;
  std::vector<Point> points{};
  std::vector<std::vector<int>> on_side{};
  std::shared_ptr<const GhostExchange> ghosts{};
};

/// Each member has its values for every quadrature point.
struct MappedCell {
  std::vector<Point> points{};
  Numbers weights{};
  std::vector<std::array<Point, 3>> inverse_jacobians{};  ///< [reference axis][axis]
  bool affine = true;
};

struct MappedFace {
  int side = -1;  ///< -1 between two cells
  bool periodic = false;
  std::vector<int> cells{};  ///< one or two, in the same order on every rank
  double diameter = 0;
  /// These are given for every quadrature point. The normals point out of the first cell.
  Numbers weights{};
  std::vector<Point> points{};
  std::vector<Point> normals{};
  /// [cell][point]: the place on the reference cell, and the inverse Jacobian as in `MappedCell`.
  std::array<std::vector<Point>, 2> references{};
  std::array<std::vector<std::array<Point, 3>>, 2> inverse_jacobians{};
};

/// An array of a VTU file.
struct NamedFunction {
  std::string name;
  const Nodes& nodes;
  const Numbers& values;
  int components;
};

struct Location {
  int cell = -1;  ///< -1 on all ranks but one
  Point reference{};
  bool inside = true;  ///< else the cell is the nearest, and the point lies beyond its reference cell
};

/// One rank's cells: its own, and then the ghosts, which let it assemble the rows of its own nodes without
/// communication. All ranks must call `distribute`, `locate` and `vtu_text`.
class Mesh {
 public:
  /// Orders the cells in a way that does not depend on the ranks.
  using CellKey = std::array<long, 3>;
  enum class Faces { interior, boundary };

  virtual ~Mesh() = default;

  virtual int cell_count() const = 0;
  virtual int owned_cells() const = 0;
  virtual CellKey key_of(int cell) const = 0;
  virtual Point centre_of(int cell) const = 0;

  /// Exact for polynomials of degree 2 `points_per_axis` - 1.
  virtual QuadratureRule rule(int points_per_axis) const = 0;

  virtual Nodes distribute(ScalarElement element) const = 0;

  virtual void map_cells(const QuadratureRule& rule,
                         const std::function<void(int cell, const MappedCell&)>& visit) const = 0;

  /// It visits the faces whose cells are all on this rank.
  virtual void map_faces(Faces which, int points_per_axis,
                         const std::function<void(const MappedFace&)>& visit) const = 0;

  /// The points must be the same on all ranks. With `settle_ties`, one that lies in several cells gets the
  /// same one whatever the ranks.
  virtual std::vector<Location> locate(const std::vector<Point>& points, bool settle_ties) const = 0;

  /// A `dealii::Triangulation<dim>::active_cell_iterator`, and a `const dealii::Mapping<dim>*`.
  virtual std::any deal_ii_cell(int cell) const = 0;
  virtual std::any deal_ii_mapping(int cell) const = 0;

  /// On the first rank, a VTU file with one or more pieces from each. The first function sets its degree.
  virtual std::string vtu_text(const std::vector<NamedFunction>& functions) const = 0;
};

struct MeshRequest {
  MeshLevel level;
  int degree;  ///< of the velocity, which curved cells must keep up with
  MPI_Comm ranks;
};

/// The module's one function. MPI must be running.
extern "C" void nsverify_make_mesh(const MeshRequest& request, std::unique_ptr<Mesh>& mesh);

/// Loads the module, unless it is loaded.
decltype(&nsverify_make_mesh) load_deal_ii();

/// `cells` is as `RunSettings` has it. Edges stay curved only if the velocity's degree can follow them.
std::unique_ptr<Mesh> make_mesh(const Problem& problem, const Element& element, int cells);

}  // namespace nsverify::detail
