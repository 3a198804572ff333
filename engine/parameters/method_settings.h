#ifndef REJIG_ENGINE_PARAMETERS_METHOD_SETTINGS_H_
#define REJIG_ENGINE_PARAMETERS_METHOD_SETTINGS_H_

#include <string>
#include <vector>

#include "absl/strings/string_view.h"
#include "rejig/v1/fault.pb.h"
#include "rejig/v1/product.pb.h"

// The methods that a product may name, and their parameters. They are listed here so that a product
// is validated whole; the searches are in engine/search and engine/methods.

namespace rejig {

inline constexpr absl::string_view kOwnMethod = "rejig";

// Rejig's own comes first.
std::vector<std::string> MethodNames();

inline bool IsOwnMethod(const v1::Method& method) {
  return method.name().empty() || method.name() == kOwnMethod;
}

// An unknown name, unknown parameters, and values out of range.
std::vector<v1::Fault> FindMethodFaults(const v1::Method& method);

// The parameters of a method that has no faults, with its defaults filled in.
class MethodSettings {
 public:
  explicit MethodSettings(v1::Method method);

  // The method must have a parameter of that name.
  double Real(const std::string& name) const { return method_.parameters().at(name); }
  int Whole(const std::string& name) const { return static_cast<int>(Real(name)); }

 private:
  v1::Method method_;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_PARAMETERS_METHOD_SETTINGS_H_
