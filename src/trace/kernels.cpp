#include "trace/kernels.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <numeric>

#include "math/constants.h"
#include "math/special.h"

// GCC on Windows does not align its stack for AVX.
#if defined(__x86_64__) && !defined(_WIN32)
#define ORDLIFE_HAS_AVX
#include <immintrin.h>
#endif

namespace ordlife {
namespace {

namespace portable {
#define ORDLIFE_WIDTH 2
#define ORDLIFE_TARGET
#include "trace/kernels-body.h"
}  // namespace portable

#ifdef ORDLIFE_HAS_AVX
namespace avx2 {
#define ORDLIFE_WIDTH 4
#define ORDLIFE_TARGET __attribute__((target("avx2,fma")))
#include "trace/kernels-body.h"
}  // namespace avx2

namespace avx512 {
#define ORDLIFE_WIDTH 8
#define ORDLIFE_TARGET __attribute__((target("avx2,fma,avx512f,avx512dq")))
#include "trace/kernels-body.h"
}  // namespace avx512
#endif

std::vector<Kernels> supported() {
  std::vector<Kernels> tables = {portable::table("off")};
#ifdef ORDLIFE_HAS_AVX
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    tables.push_back(avx2::table("avx2"));
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
      tables.push_back(avx512::table("avx512"));
    }
  }
#endif
  return tables;
}

Kernels find(const char* name) {
  const std::vector<Kernels> tables = supported();
  for (const Kernels& table : tables) {
    if (name != nullptr && std::strcmp(name, table.name) == 0) return table;
  }
  return tables.back();
}

Kernels active = find(std::getenv("ORDLIFE_SIMD"));

}  // namespace

const Kernels& kernels() { return active; }

std::vector<std::string> instruction_sets() {
  std::vector<std::string> names;
  for (const Kernels& table : supported()) names.emplace_back(table.name);
  return names;
}

void use_instruction_set(const std::string& name) { active = find(name.c_str()); }

}  // namespace ordlife
