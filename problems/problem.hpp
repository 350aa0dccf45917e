// A flow problem, and the forcing that its solution needs.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "formulas/formula.hpp"
#include "harness/model/engine.hpp"
#include "harness/support/registry.hpp"
#include "problems/fields/equation_set.hpp"
#include "problems/functionals.hpp"
#include "problems/meshes/box.hpp"

namespace nsverify {

struct Boundary {
  enum class Type { velocity, no_slip, slip, outflow };
  int side = 0;  ///< of the box, or as `CellMesh::sides` has it
  Type type = Type::velocity;
  Formulas velocity{};  ///< empty at an outflow
  std::string place{};
  std::string name{};
  /// An outflow has nu du/dn - p n = g + S n. This holds g and then the rows of S, or nothing if both vanish.
  Formulas traction{};
};

/// g + S n, from the values of a `Boundary::traction`.
Point traction_from(const std::vector<double>& values, const Point& normal);

struct Solution {
  Formulas velocity{};
  Formula pressure{};
  std::string velocity_place{};
  std::string pressure_place{};
};

/// The data of a field beside the velocity and the pressure. A boundary of the type `velocity` gives its
/// value, and one of the type `outflow` has its flux as the traction.
struct FurtherField {
  EquationSet::Field equation;
  Formulas solution{};  ///< empty if the problem has none
  Formulas initial{};
  Formulas forcing{};
  std::vector<Boundary> boundaries{};
  std::string place{};

  const std::string& name() const { return equation.measured.name; }
};

/// u_t + u.grad u - nu Laplace u + grad p = f, div u = 0, with its domain and data.
struct Problem {
  Description description{};
  ProblemFacts facts{};
  std::string place{};   ///< the file, for messages
  std::string digest{};  ///< of its files and the parameters given
  Box box{};             ///< around the mesh, if there is one
  std::shared_ptr<const CellMesh> mesh{};
  std::vector<Boundary> boundaries{};  ///< one for each side that is not periodic
  std::optional<Solution> solution{};  ///< if errors can be measured against it
  Formulas initial_velocity{};
  std::string initial_place{};
  Formulas forcing{};
  Formulas advection{};  ///< if given, the convecting velocity in place of u: Oseen's equations
  std::string advection_place{};
  Functionals functionals{};
  bool unstructured = false;  ///< whether Gmsh meshes its box
  bool delaunay = false;      ///< whether it does so by Delaunay's algorithm
  /// A constant that has been taken out of the pressure and the tractions. Outputs add it again.
  double ambient_pressure = 0;
  std::shared_ptr<const EquationSet> equations{};  ///< null for the Navier-Stokes equations
  std::vector<FurtherField> fields{};
  std::map<std::string, Formula> coefficients{};  ///< of those equations; they may depend on nu
  /// The members of an ensemble. The problem's own data are then their means.
  std::vector<Problem> members{};

  int dimension() const { return static_cast<int>(box.size()); }

  /// Whether a boundary fixes the pressure's constant.
  bool has_outflow() const { return !open_sides().empty(); }

  /// The sides on which a traction is given, which may be zero.
  std::vector<int> open_sides() const;

  /// Returns null if the problem has no field of that name.
  const FurtherField* field(std::string_view name) const;
  double coefficient(const std::string& name, double viscosity) const;

  /// For the terms of its `equations`: the exact functions, or else the initial ones.
  TermArguments term_arguments() const;

  /// A copy of the problem that counts the cells along its box as the run does.
  Problem meshed_as(const RunSettings& settings) const;
};

/// u_t, u.grad u, -nu Laplace u and grad p.
struct MomentumTerms {
  Formulas inertia{};
  Formulas convection{};
  Formulas viscous{};
  Formulas pressure{};
};
MomentumTerms momentum_terms(const Solution& solution, const Formulas& advection);

Formula divergence_of(const Formulas& velocity);

/// The forcing for which `solution` solves the equations.
Formulas derive_forcing(const Solution& solution, const Formulas& advection = {});

}  // namespace nsverify
