// Independent units, censored or truncated by a scheme that only the data show.
#include "design/censoring.h"
#include "design/scheme.h"

namespace ordlife {
namespace {

class CensoredDrawer : public Drawer {
 public:
  CensoredDrawer(const Units& units, double lowest)
      : censoring_(units, lowest), has_counts_(!units.count.empty()) {}

  void draw(Population& population, Random& random, Part& drawn) override {
    if (has_counts_) return censoring_.draw_counted(population, random, drawn.units);
    draw_independent_levels(drawn.units, population, random, levels_);
    population.to_lifetimes(Tail::Upper, levels_, drawn.units);
    censoring_.apply(drawn.units, random);
  }

  std::string assumptions() const override { return censoring_.assumptions(); }

 private:
  GroupedCensoring censoring_;
  bool has_counts_;
  Numbers levels_;
};

class Censored : public Scheme {
 public:
  NamedColumns drawn_fields(const Units& units) const override {
    return {{"lower", units.lower}, {"upper", units.upper}, {"entry", units.entry}};
  }

  std::unique_ptr<Drawer> drawer(Part& part, double lowest) const override {
    part.units.check_whole_counts();
    return std::make_unique<CensoredDrawer>(part.units, lowest);
  }

  bool takes_bounds() const override { return true; }
};

}  // namespace

Part censored_part(const Fields& fields) {
  Units units = fields.units("lower", nullptr);
  if (units.size == 0) Fields::refuse("lower");
  units.upper = fields.column("upper", units.size);
  units.entry = fields.optional_column("entry", units.size);
  return {std::make_shared<Censored>(), std::move(units)};
}

}  // namespace ordlife
