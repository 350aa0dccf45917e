// A long table of numbers, such as a history of forces, a profile, or points with their values.
#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include "harness/support/text.hpp"

namespace nsverify {

constexpr std::size_t max_number_table_bytes = std::size_t{512} << 20;
constexpr std::size_t max_number_table_columns = 2000;

/// Its rows all have the same cells. Lines above them may hold the headings, and brackets around a vector do
/// not count. Its functions throw InputError.
class NumberTable {
 public:
  /// A lone column or vector without a heading is called `fallback_name`.
  explicit NumberTable(std::string_view text, const std::string& fallback_name = "");

  std::size_t rows() const { return lines_.size(); }
  std::size_t columns() const { return columns_.size(); }
  int line_of(std::size_t row) const { return lines_.at(row); }

  /// Finds a column by its heading, or by its number from 1.
  std::optional<std::size_t> find(const std::string& name) const;

  /// It throws an InputError that lists the columns, if there is no such column.
  std::size_t require(const std::string& name) const;

  /// It refuses a cell that is no number. A blank one is NaN if the column `may_have_gaps`.
  const std::vector<double>& column(std::size_t index, bool may_have_gaps = false) const;

  /// Its heading, or else its number.
  std::string name_of(std::size_t index) const;
  Strings names() const;
  std::string listed_names() const;

  /// The first, unless that has no heading where the others have one, as an index of pandas does.
  std::size_t first_column() const;

  /// Sentences on the lines that are left out.
  const Strings& remarks() const { return remarks_; }

 private:
  struct Column {
    std::vector<double> values{};
    std::string flaw{};  // the first cell that is no number
    int first_gap = 0;
  };

  std::vector<Column> columns_;
  std::vector<int> lines_;
  std::vector<Strings>
      headings_;  // each line that may hold them, since one of units may stand below the names
  Strings remarks_;
};

/// Its refusals name the file.
NumberTable read_number_table(const std::filesystem::path& path);

}  // namespace nsverify
