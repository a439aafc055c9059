#pragma once

namespace pulsemill {

/// For std::visit: a function for each alternative of a variant, so that one left out does not compile.
template <class... Case>
struct Cases : Case... {
  using Case::operator()...;
};

template <class... Case>
Cases(Case...) -> Cases<Case...>;

}  // namespace pulsemill
