#ifndef REJIG_CLIENTS_CLI_COMPARE_COMPARISON_H_
#define REJIG_CLIENTS_CLI_COMPARE_COMPARISON_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

// The runs of a comparison, and the figures that are drawn from them.

namespace rejig::cli {

// How good a plan is, and when a run found it.
struct Milestone {
  double seconds = 0;
  int64_t evaluations = 0;
  int workable_steps = 0;
  double cost = 0;
};

struct SeededRun {
  uint64_t seed = 0;
  // Each better plan. Empty if the run found none.
  std::vector<Milestone> milestones;
  double seconds = 0;
  int64_t evaluations = 0;
};

struct Contender {
  std::string method;
  std::vector<SeededRun> runs;
};

struct Comparison {
  std::string product;
  // Each run's budget, in words.
  std::string budget;
  // Plans rank by cost alone.
  bool weighted_only = false;
  // The budget counts evaluations only, so they and not the seconds are the measure of effort.
  bool by_evaluations = false;
  std::vector<Contender> contenders;

  double Effort(const Milestone& milestone) const {
    return by_evaluations ? static_cast<double>(milestone.evaluations) : milestone.seconds;
  }
  // The best plan of any method. Unset if none found one.
  std::optional<Milestone> Best() const;
  std::optional<Milestone> BestOf(const Contender& contender) const;
  // When the run first had a plan as good as `goal`, if ever.
  std::optional<Milestone> Reached(const SeededRun& run, const Milestone& goal) const;
};

// A row for each method, ready to Print.
std::string ShowComparison(const Comparison& comparison);

// A row for each run.
std::string RunsAsCsv(const Comparison& comparison);

}  // namespace rejig::cli

#endif  // REJIG_CLIENTS_CLI_COMPARE_COMPARISON_H_
