#ifndef REJIG_TESTS_BENCH_BENCH_H_
#define REJIG_TESTS_BENCH_BENCH_H_

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/planner/planner.h"

namespace rejig::bench {

struct Options {
  // Holds sop/best_known.csv, sop/SET/*.sop, assembly_reference.csv and schedule/. Empty: made-up
  // models.
  std::string data;
  std::string generator;
  std::string lkh;
  std::string project_peer;
  std::string chuffed;
  std::string plot;
  // Holds shift files. Empty: made-up ones.
  std::string shifts;
  int replan_milliseconds = 30;
  int seeds = 3;
  int load_seconds = 60;
};

struct Case {
  std::string name;
  std::shared_ptr<const Problem> problem;
  Situation situation;
  // Of the best plan known. Without one, gaps are to the best run here.
  std::optional<v1::Score> reference;
  // Of a TSPLIB file.
  std::string path;
};

// Of a CSV file with no quotes, without its headings.
std::vector<std::vector<std::string>> ReadRows(const std::string& path);
// "tsplib", "soplib" or "assembly".
std::vector<Case> LoadCases(const Options& options, const std::string& set);
// From the generator if there is one, else Rejig's own.
v1::Product Blocks(const Options& options, int parts, int seed = 1);
Situation Outage();

SolveOptions Within(double seconds, int seed);
// In per cent.
double Gap(double cost, double reference);
double Mean(const std::vector<double>& values);
// Of the mean.
double StandardError(const std::vector<double>& values);
// By nearest rank.
double Quantile(std::vector<double> values, double share);

void MeasureQuality(const Options& options, const std::string& set, double seconds);
void MeasureIngredients(const Options& options);
void MeasureCrossover(const Options& options);
void PlotQualityAgainstTime(const Options& options);
void MeasureExamples(const Options& options);
void MeasureWarmStart(const Options& options);
void MeasureScale(const Options& options);
// "j30", "j120", "rg300" or "b737".
void MeasureProjects(const Options& options, const std::string& set, double seconds);
void MeasureBreeding(const Options& options);
void MeasureShifts(const Options& options);
void MeasureAircraft(const Options& options);
void MeasureLive(const Options& options);
void MeasureLoad(const Options& options, int orders);
void MeasureRecovery(const Options& options);

}  // namespace rejig::bench

#endif  // REJIG_TESTS_BENCH_BENCH_H_
