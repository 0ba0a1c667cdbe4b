#include "design/modes.h"

#include <algorithm>

#include "design/rows.h"
#include "math/error.h"

namespace ordlife {
namespace {

std::vector<std::string> names_of_modes(const Family& family) {
  std::vector<std::string> names;
  for (const FailureMode& mode : family.modes) names.push_back(mode.name);
  return names;
}

[[noreturn]] void refuse_mode(const Family& family, const std::string& name) {
  std::vector<std::string> known = names_of_modes(family);
  for (std::string& one : known) one.insert(0, 1, '"').push_back('"');
  throw Error(Cause::Input, "A unit failed by the mode \"" + name + "\", but the family has only " +
                                format_list(known) +
                                ". Give `family_series()` a family for each mode in the data.");
}

}  // namespace

void read_modes(const Fields& fields, Units& units) {
  units.mode_names = fields.texts("modes");
  for (double code : fields.optional_column("mode", units.size)) {
    if (code > static_cast<double>(units.mode_names.size())) Fields::refuse("mode");
    units.mode.push_back(code >= 1 ? static_cast<int>(code) - 1 : kNoMode);
  }
}

void add_mode_rows(const Units& units, const Family& family, Rows& rows) {
  if (family.modes.empty()) return;
  const std::vector<std::string> known = names_of_modes(family);
  for (size_t i = 0; i < units.mode.size(); ++i) {
    if (units.mode[i] == kNoMode) continue;
    const std::string& name = units.mode_names[units.mode[i]];
    const auto found = std::find(known.begin(), known.end(), name);
    if (found == known.end()) refuse_mode(family, name);
    rows.select(units, i);
    rows.add_row(kMode, {units.lower[i], static_cast<double>(found - known.begin())});
  }
}

void draw_modes(Population& population, Random& random, Units& units) {
  const int last = static_cast<int>(population.family().modes.size()) - 1;
  units.mode_names = names_of_modes(population.family());
  units.mode.assign(units.size, kNoMode);
  Numbers left(units.size), log_share;  // of each unit's uniform variate
  random.fill_uniform(left.data(), left.size());
  for (int mode = 0; mode <= last; ++mode) {
    population.evaluate_log_share(mode, units.lower, units.pattern, log_share);
    for (size_t i = 0; i < units.size; ++i) {
      if (!units.failed(i) || units.mode[i] != kNoMode) continue;
      left[i] -= std::exp(log_share[i]);
      if (left[i] < 0 || mode == last) units.mode[i] = mode;
    }
  }
}

}  // namespace ordlife
