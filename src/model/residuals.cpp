#include "model/residuals.h"

namespace ordlife {

Numbers exponential_residuals(const Sample& sample, Distribution& distribution, const Vector& link,
                              RankLaw& ranks) {
  Numbers residuals;
  for (const Part& part : sample) {
    const auto levels = [&](const Numbers& x) {
      Numbers level(x.size());
      distribution.evaluate(part.tail == Tail::Upper ? Function::LogSurvival : Function::LogCdf,
                            {x.data(), true}, shared_columns(link), x.size(), level.data());
      for (double& value : level) value = 0 - value;
      return level;
    };
    const Numbers level = levels(part.x), upper = levels(part.upper), entry = levels(part.entry);
    const double rho = std::isnan(part.rho) ? link[distribution.family().size()] : part.rho;
    double at_risk = part.units();
    for (size_t i = 0; i < part.size; ++i) {
      const double step = level[i] - (i > 0 ? level[i - 1] : 0);
      double residual = level[i];
      if (part.kind == Part::Records) {
        residual = part.k * step;
      } else if (part.kind == Part::Progressive) {
        residual = at_risk * step;
        at_risk -= 1 + part.removed[i];
      } else if (part.kind == Part::Rss) {
        residual = 0 - ranks.log_survival(std::log(level[i]), part.rank[i], part.set_size[i], rho);
        if (!part.failed(i)) residual += kLog2;
      } else if (part.kind == Part::Censored) {
        if (!part.failed(i)) residual = kLog2 - log_add(-level[i], -upper[i]);
        if (!entry.empty()) residual -= entry[i];
      }
      residuals.push_back(std::max(residual, 0.0));
    }
  }
  return residuals;
}

}  // namespace ordlife
