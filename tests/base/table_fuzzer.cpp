// The libFuzzer harness of the table reader, which scripts/fuzz builds and runs.
// Any bytes must give a table or an InputError, and a table's canonical text must hold the same numbers.

#include <cstdint>
#include <cstdlib>
#include <optional>

#include "base/table/table.hpp"

namespace {

using pulsemill::InputError;
using pulsemill::Table;

std::optional<double> number_in(const Table& table, std::size_t row, std::size_t column) {
  try {
    return table.is_number(row, column) ? std::optional(table.number(row, column)) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// A config holds only tables that were read without error, such as those whose cells are all numbers.
void check_round_trip(const Table& table, const Table& again) {
  if (again.rows() != table.rows() || again.columns() != table.columns()) std::abort();
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (std::size_t column = 0; column < table.columns(); ++column) {
      if (number_in(again, row, column) != number_in(table, row, column)) std::abort();
    }
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::optional<Table> table;
  try {
    table = Table::parse(std::string_view(reinterpret_cast<const char*>(data), size), "fuzz");
    (void)table->canonical();
    for (std::size_t column = 0; column < table->columns(); ++column) {
      (void)table->find(table->header()[column]);
      (void)table->numbers(column);
    }
  } catch (const InputError&) {
    return 0;
  }
  check_round_trip(*table, Table::parse(table->canonical(), "canonical"));
  check_round_trip(*table, Table::restore(table->canonical(), {.author = pulsemill::Author::stored}));
  return 0;
}
