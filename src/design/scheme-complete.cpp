// A simple random sample in which every lifetime is seen.
#include "design/scheme.h"
#include "family/growth.h"

namespace ordlife {
namespace {

class CompleteDrawer : public Drawer {
 public:
  void draw(Population& population, Random& random, Part& drawn) override {
    draw_independent_levels(drawn.units, population, random, levels_);
    population.to_lifetimes(Tail::Upper, levels_, drawn.units);
  }

 private:
  Numbers levels_;
};

class Complete : public Scheme {
 public:
  NamedColumns drawn_fields(const Units& units) const override { return {{"x", units.lower}}; }

  std::unique_ptr<Drawer> drawer(Part& part, double /*lowest*/) const override {
    if (!part.units.count.empty()) part.units = part.units.single_units(part.units.repeated_rows());
    return std::make_unique<CompleteDrawer>();
  }

  void add_information(size_t size, InformationIntegrals& integrals) const override {
    const double log_size = std::log(static_cast<double>(size));
    integrals.add_counting_process(Tail::Upper, Growth::records(1, 1).breaks().back(),
                                   [&](double level) { return log_size - std::exp(level); });
  }

  bool is_simple() const override { return true; }
  bool takes_bounds() const override { return true; }
};

}  // namespace

Part complete_part(const Fields& fields) {
  return {std::make_shared<Complete>(), fields.units("x", "n")};
}

}  // namespace ordlife
