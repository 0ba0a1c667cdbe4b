// The names by which R and saved objects know the values of an enumeration.
#pragma once

#include <string>

#include "math/error.h"

namespace ordlife {

template <class Value>
struct Named {
  const char* name;
  Value value;
};

template <class Table>
auto value_named(const Table& table, const std::string& name) {
  for (const auto& entry : table) {
    if (name == entry.name) return entry.value;
  }
  throw Error(Cause::Input,
              "An object is damaged: it has the unknown kind \"" + name + "\". Make it again.");
}

template <class Table, class Value>
const char* name_of(const Table& table, Value value) {
  for (const auto& entry : table) {
    if (value == entry.value) return entry.name;
  }
  return "";
}

}  // namespace ordlife
