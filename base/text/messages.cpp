#include "base/text/messages.hpp"

#include <fmt/format.h>

#include "base/text/words.hpp"

namespace pulsemill {
namespace {

OptionSpelling front_end = as_flag;

}  // namespace

std::string as_flag(std::string_view name, std::string_view value) {
  return fmt::format("--{}{}{}", replace_all(name, "_", "-"), value.empty() ? "" : " ", value);
}

std::string as_keyword(std::string_view name, std::string_view value) {
  return value.empty() ? fmt::format("`{}`", name) : fmt::format("`{}='{}'`", name, value);
}

void spell_options(OptionSpelling spelling) { front_end = spelling; }

std::string option(std::string_view name, std::string_view value) { return front_end(name, value); }

}  // namespace pulsemill
