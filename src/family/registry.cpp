#include "family/chen.h"
#include "family/defective-gompertz.h"
#include "family/exp-weibull.h"
#include "family/exponential.h"
#include "family/gamma.h"
#include "family/giw.h"
#include "family/gompertz.h"
#include "family/lgiw.h"
#include "family/lindley.h"
#include "family/loglogistic.h"
#include "family/lognormal.h"
#include "family/normal.h"
#include "family/powerfn.h"
#include "family/shanker.h"
#include "family/weibull.h"

namespace ordlife {

const std::vector<Family>& registry() {
  // clang-format off
  static const std::vector<Family> families = {
      family::chen(),
      family::powerfn(),
      family::lgiw(),
      family::giw(),
      family::shanker(),
      family::exponential(),
      family::weibull(),
      family::lognormal(),
      family::normal(),
      family::gamma(),
      family::loglogistic(),
      family::gompertz(),
      family::lindley(),
      family::exp_weibull(),
      family::defective_gompertz(),
  };
  // clang-format on
  return families;
}

}  // namespace ordlife
