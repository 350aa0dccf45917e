// How many cells the sides of a box get. Rates need meshes that are similar, which rounding each level up
// on its own does not give.
#pragma once

#include <string>
#include <vector>

#include "harness/model/run.hpp"

namespace nsverify {

/// The length that a side is counted as: rounded up to whole cells at `cell_unit` cells per unit length.
/// The side's own if that is 0.
double counted_length(double side, int cell_unit);

/// The fewest cells that cover the length with sides of at most 1/cells.
double cells_on_length(double length, int cells);

/// The `RunSettings::cell_unit` that makes the meshes of these levels similar. 0 if they are so without one,
/// or if it would take more than twice the cells along a side.
int cell_unit_for(const std::vector<double>& sides, const std::vector<int>& levels);

/// "with --cells 20,40,80 the meshes are similar"
std::string advice_on_cells(const std::vector<double>& sides, const RunSettings& coarsest);

/// The cells along each side.
std::vector<double> cells_on_sides(const std::vector<double>& sides, const RunSettings& settings);

/// Reads "8x4" or "8x4x2", and returns nothing for other text. Throws InputError for a count past `limit`.
std::vector<int> read_side_counts(std::string_view text, int limit);

/// "8x4", of settings with a `shape`.
std::string side_counts_text(const RunSettings& settings);

/// Whether cells per unit length, and a time step of h/2, are defaults that suit the box.
bool is_of_unit_size(const std::vector<double>& sides);

/// For each level n, counts such as "8x4" that give about as many cells as n per unit length give the unit
/// box. The cells are as near to squares or cubes as that allows, and the meshes are similar.
std::vector<std::string> counts_that_follow(const std::vector<double>& sides, const std::vector<int>& levels);

}  // namespace nsverify
