// The schemes, by the names that R gives them. Each has a file of its own.
#include "design/modes.h"
#include "math/names.h"

namespace ordlife {

Part censored_part(const Fields& fields);
Part complete_part(const Fields& fields);
Part double_ranked_part(const Fields& fields);
Part indexed_records_part(const Fields& fields);
Part inspections_part(const Fields& fields);
Part life_test_part(const Fields& fields);
Part progressive_part(const Fields& fields);
Part ranked_sets_part(const Fields& fields);
Part records_part(const Fields& fields);
Part shared_sets_part(const Fields& fields);
Part timed_records_part(const Fields& fields);

namespace {

// Schemes whose samples have the same columns share a kind.
Part any_ranked_part(const Fields& fields) {
  if (fields.number("from_set")) return shared_sets_part(fields);
  return fields.number("stages") == 2 ? double_ranked_part(fields) : ranked_sets_part(fields);
}

Part any_records_part(const Fields& fields) {
  if (fields.number("index")) return indexed_records_part(fields);
  return fields.number("times") ? timed_records_part(fields) : records_part(fields);
}

Part any_censored_part(const Fields& fields) {
  if (fields.number("inspections")) return inspections_part(fields);
  const bool has_rule = fields.number("n") || fields.number("failures") || fields.number("time");
  return has_rule ? life_test_part(fields) : censored_part(fields);
}

constexpr Named<Part (*)(const Fields&)> kSchemes[] = {
    {"srs", complete_part},          {"rss", any_ranked_part},
    {"records", any_records_part},   {"progressive", progressive_part},
    {"censored", any_censored_part}, {"inspection", inspections_part},
};

}  // namespace

Part part_from(const Fields& fields) {
  Part part = value_named(kSchemes, fields.text("kind"))(fields);
  read_modes(fields, part.units);
  return part;
}

}  // namespace ordlife
