#pragma once

#include <array>
#include <cstdint>
#include <cstdio>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace ordlife {

// Why there is no answer. Studies store these numbers, so new causes go at the end.
enum class Cause : std::uint8_t {
  None,
  Input,
  NoMle,
  Unidentified,
  Improper,
  Numerical,
  NoMoment,
  Nonregular,
  Estimator,
};

// The endings of R's condition classes, in the order of Cause.
inline constexpr std::array<const char*, 9> kCauseNames = {
    "none",      "input",     "no_mle",     "unidentified", "improper",
    "numerical", "no_moment", "nonregular", "estimator"};

class Error : public std::runtime_error {
 public:
  Error(Cause cause, const std::string& message,
        std::optional<double> log_likelihood = std::nullopt)
      : std::runtime_error(message), cause_(cause), log_likelihood_(log_likelihood) {}
  Cause cause() const { return cause_; }
  // The highest that was seen, where there is no maximum.
  std::optional<double> log_likelihood() const { return log_likelihood_; }

 private:
  Cause cause_;
  std::optional<double> log_likelihood_;
};

inline const char* name_of(Cause cause) { return kCauseNames[static_cast<size_t>(cause)]; }

inline std::string format_number(double value, int digits = 7) {
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "%.*g", digits, value);
  return text.data();
}

// "a, b and c".
inline std::string format_list(const std::vector<std::string>& items) {
  std::string text;
  for (size_t i = 0; i < items.size(); ++i) {
    text += (i == 0 ? "" : i + 1 < items.size() ? ", " : " and ") + items[i];
  }
  return text;
}

}  // namespace ordlife
