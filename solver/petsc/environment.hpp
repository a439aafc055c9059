#pragma once

#include <initializer_list>
#include <map>
#include <string>
#include <string_view>

namespace pulsemill::solver {

/// Sets an environment variable, or unsets it if `value` is null. Throws std::system_error if that fails.
void set_variable(const char* variable, const char* value);

/// Likewise sets one, unless the user has.
void set_default(const char* variable, const char* value);

/// Puts the environment variables back as they were when it was made.
class SavedEnvironment {
 public:
  SavedEnvironment();
  SavedEnvironment(const SavedEnvironment&) = delete;
  SavedEnvironment& operator=(const SavedEnvironment&) = delete;
  ~SavedEnvironment();

  /// Until then, unsets those whose names start with one of these.
  void hide(std::initializer_list<std::string_view> prefixes) const;

 private:
  std::map<std::string, std::string> saved_;
};

}  // namespace pulsemill::solver
