// Chooses which columns of a grid are its size, its errors and its functionals' values.
#pragma once

#include <map>
#include <optional>

#include "harness/outside/table_reader/readings/size_choice.hpp"
#include "harness/outside/table_reader/table_choice.hpp"
#include "harness/outside/wanted_orders.hpp"

namespace nsverify {

struct ColumnChoice {
  using Order = std::optional<WantedOrder>;  ///< empty if none is expected
  struct Value {
    std::optional<double> exact{};
    Order order{};
    bool is_last = false;  ///< as in `WantedValue`
  };

  std::vector<Column> columns{};
  SizeChoice size{};
  bool rates_only = false;                ///< then `errors` are rates
  std::map<std::size_t, Order> errors{};  ///< by column
  std::map<std::size_t, Value> values{};  ///< of functionals, by column
};

/// `file` is for messages. With `has_siblings`, it may lack a column that the user names. Throws InputError.
ColumnChoice choose_columns(const ChosenLadder& chosen, const Strings& lines, const std::string& file,
                            const TableOptions& options, bool has_siblings);

/// For messages: the file, with the lines if it has several ladders.
std::string place_of_ladder(const ChosenLadder& chosen, const std::string& file);

/// Throws InputError, unless the flaw of a grid or a column is empty.
void refuse_flaw(const std::string& file, const std::string& flaw);

}  // namespace nsverify
