#ifndef REJIG_CLIENTS_CLI_COMPARE_CHART_H_
#define REJIG_CLIENTS_CLI_COMPARE_CHART_H_

#include <string>

#include "clients/cli/compare/comparison.h"

namespace rejig::cli {

// An SVG picture of each method's mean cost so far, against effort on a logarithmic axis.
std::string ConvergenceChart(const Comparison& comparison);

}  // namespace rejig::cli

#endif  // REJIG_CLIENTS_CLI_COMPARE_CHART_H_
