// Units that are all inspected at the same times. A failure is known only to lie between two of
// them, or before the first.
#include "design/scheme.h"

namespace ordlife {
namespace {

class InspectionDrawer : public Drawer {
 public:
  explicit InspectionDrawer(const Numbers& times) : bounds_{-kInf} {
    bounds_.insert(bounds_.end(), times.begin(), times.end());
    bounds_.push_back(kInf);
  }

  void draw(Population& population, Random& random, Part& drawn) override {
    Units& units = drawn.units;
    draw_independent_levels(units, population, random, levels_);
    population.to_lifetimes(Tail::Upper, levels_, units);
    units.upper.resize(units.size);
    for (size_t i = 0; i < units.size; ++i) {
      const auto found = std::lower_bound(bounds_.begin() + 1, bounds_.end(), units.lower[i]);
      units.lower[i] = *(found - 1);
      units.upper[i] = *found;
    }
  }

 private:
  Numbers bounds_;
  Numbers levels_;
};

class InspectedTest : public Scheme {
 public:
  explicit InspectedTest(Numbers times) : times_(std::move(times)) {}

  NamedColumns drawn_fields(const Units& units) const override {
    return {{"lower", units.lower}, {"upper", units.upper}};
  }

  std::unique_ptr<Drawer> drawer(Part& part, double /*lowest*/) const override {
    if (!part.units.count.empty()) part.units = part.units.single_units(part.units.repeated_rows());
    return std::make_unique<InspectionDrawer>(times_);
  }

  void add_information(size_t size, InformationIntegrals& integrals) const override {
    integrals.add_inspections(static_cast<double>(size), times_);
  }

 private:
  Numbers times_;
};

}  // namespace

Part inspections_part(const Fields& fields) {
  Units units = fields.units("lower", "n");
  units.upper = fields.column("upper", units.lower.size());
  Numbers times = fields.numbers("inspections");
  if (!std::is_sorted(times.begin(), times.end())) Fields::refuse("inspections");
  return {std::make_shared<InspectedTest>(std::move(times)), std::move(units)};
}

}  // namespace ordlife
