#include "clients/cli/offline/method_choice.h"

#include "clients/cli/framework/command.h"
#include "engine/base/faults.h"
#include "engine/parameters/method_settings.h"

namespace rejig::cli {

absl::StatusOr<v1::Method> ChooseMethod(const v1::Product& product, const std::string& name,
                                        const std::vector<Named<double>>& parameters) {
  v1::Method method = name == product.method().name() ? product.method() : v1::Method();
  method.set_name(name);
  for (const auto& [parameter, value] : parameters) {
    (*method.mutable_parameters())[parameter] = value;
    const std::vector<v1::Fault> faults = FindMethodFaults(method);
    if (!faults.empty()) {
      return UsageError("--parameter " + Quoted(parameter) + ": " + faults.front().cause());
    }
  }
  return method;
}

}  // namespace rejig::cli
