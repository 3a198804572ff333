#include <algorithm>
#include <atomic>
#include <limits>
#include <map>
#include <set>
#include <string>

#include "absl/strings/str_replace.h"
#include "engine/formats/model_file.h"
#include "engine/generate/generate.h"
#include "engine/parameters/method_settings.h"
#include "gmock/gmock.h"
#include "tests/engine/support/fixtures.h"

namespace rejig {
namespace {

using testing::HasSubstr;

const std::vector<std::string>& Published() {
  static const std::vector<std::string> names = {"resource-ga", "memetic", "composite", "flower",
                                                 "fruit-fly"};
  return names;
}

SolveOptions By(const std::string& method, SolveOptions options,
                const std::map<std::string, double>& parameters = {}) {
  options.method.emplace().set_name(method);
  options.method->mutable_parameters()->insert(parameters.begin(), parameters.end());
  return options;
}

class EachMethod : public testing::TestWithParam<std::string> {
 protected:
  static SolveOptions Within(int64_t evaluations) { return By(GetParam(), Effort(evaluations)); }
};

INSTANTIATE_TEST_SUITE_P(, EachMethod, testing::ValuesIn(Published()), [](const auto& test) {
  return absl::StrReplaceAll(test.param, {{"-", "_"}});
});

TEST_P(EachMethod, ComesWithinThirtyPercentOfTheExamplesOptima) {
  for (const auto& [name, optimum] :
       std::map<std::string, double>{{"panel", 4.8}, {"compressor", 2.5}, {"door", 7.5}}) {
    const v1::Plan plan =
        Solved(**LoadProblem("examples/" + name + ".json"), {}, Within(2'000'000));
    EXPECT_LE(plan.score().cost(), 1.3 * optimum) << name;
    EXPECT_FALSE(plan.proven_optimal());
  }
}

// Solve runs the checker, which also holds done, running and pinned steps in place.
TEST_P(EachMethod, GivesValidPlansForEveryKindOfModelAndSituation) {
  for (int seed = 0; seed < 36; ++seed) {
    Random random(seed);
    const int parts = 1 + seed;
    const auto problem =
        Compiled(seed % 3 == 2 ? GenerateBlocks(parts, seed) : GenerateMixed(parts, seed));
    Population warm;
    for (const bool timed : {false, true}) {
      Situation situation = RandomSituation(*problem, timed, random);
      const std::vector<Fitting> repaired = FittingsOf(Repair(*problem, situation)->plan);
      const size_t fixed = situation.done.size() + situation.running.size();
      if (timed && fixed < repaired.size()) situation.next = repaired[fixed];
      const auto outcome =
          Solve(*problem, situation, By(GetParam(), Effort(40'000), {{"population", 6}}), warm);
      ASSERT_TRUE(outcome.ok()) << seed << ": " << outcome.status();
      for (int i = 0; i < std::ssize(situation.done); ++i) {
        EXPECT_EQ(outcome->plan.steps(i).part_id(), situation.done[i].part_id);
      }
      warm = outcome->population;
    }
  }
}

TEST_P(EachMethod, TakesAFinishedUnit) {
  const auto problem = Compiled(ProductFrom("parts {id: 'a'} parts {id: 'b'}"));
  EXPECT_EQ(SequenceOf(Solved(*problem, {.done = Fittings({"b", "a"})}, Within(100))), "b a");
}

TEST_P(EachMethod, OneSeedGivesOnePlanAndProgressEndsAtIt) {
  const auto problem = Compiled(GenerateGraph(40, 1));
  std::vector<double> costs;
  SolveOptions options = Within(300'000);
  options.threads = 2;
  const v1::Plan first = Solved(*problem, {}, options);
  options.on_progress = [&](const Progress& progress) { costs.push_back(progress.cost); };
  EXPECT_EQ(FittingsOf(Solved(*problem, {}, options)), FittingsOf(first));
  ASSERT_FALSE(costs.empty());
  EXPECT_TRUE(std::is_sorted(costs.rbegin(), costs.rend()));
  EXPECT_NEAR(costs.back(), first.score().cost(), 1e-6);
}

TEST_P(EachMethod, KeepsItsDeadlineAndItsBudget) {
  const auto problem = Compiled(GenerateBlocks(150, 1));
  for (const int limit : {1, 10, 100}) {
    int looks = 0;
    const Budget budget{.time_limit = absl::Milliseconds(limit),
                        .stopwatch = [&] { return absl::Milliseconds(++looks); }};
    const v1::Plan plan = Solved(*problem, {}, By(GetParam(), {.budget = budget}));
    EXPECT_NEAR(plan.solve_seconds() * 1000, limit, 4);
  }
  EXPECT_NEAR(Solve(*problem, {}, Within(500'000))->evaluations, 500'000, 5000);
  const std::atomic<bool> stop = true;
  EXPECT_EQ(Solved(*problem, {}, By(GetParam(), {.budget = {.stop = &stop}})).steps_size(), 150);
}

TEST_P(EachMethod, AWarmStartIsNeverLost) {
  const auto problem = Compiled(GenerateGraph(60, 2));
  const Outcome good = *Solve(*problem, {}, Effort(1'000'000));
  const double cost = good.plan.score().cost();
  EXPECT_GT(Solved(*problem, {}, Within(20'000)).score().cost(), cost);
  EXPECT_LE(Solve(*problem, {}, Within(20'000), good.population)->plan.score().cost(), cost);
  EXPECT_LE(Solved(*problem, {.previous = FittingsOf(good.plan)}, Within(20'000)).score().cost(),
            cost);
}

TEST_P(EachMethod, NamesThePartsAtFaultWhereNoPlanExists) {
  const auto problem = Compiled(ProductFrom(R"(
    parts {id: 'lid'}
    parts {id: 'seal' directions: '+x' obstructions {direction: '+x' parts: 'lid'}})"));
  const absl::Status status = Solve(*problem, {.done = Fittings({"lid"})}, Within(1000)).status();
  EXPECT_TRUE(absl::IsFailedPrecondition(status));
  EXPECT_THAT(status.ToString(), HasSubstr("seal"));
}

TEST(Methods, EachNameAndEachSettingIsADifferentSearch) {
  const auto problem = Compiled(GenerateSequencing(30, 0.01, 1));
  const auto order_by = [&](const std::string& name, const std::map<std::string, double>& set) {
    return SequenceOf(Solved(*problem, {}, By(name, Effort(600'000), set)));
  };
  std::set<std::string> orders;
  for (const std::string& name : MethodNames()) orders.insert(order_by(name, {}));
  for (const std::string& name : Published()) orders.insert(order_by(name, {{"population", 9}}));
  EXPECT_EQ(orders.size(), 11);
}

TEST(Methods, AProductsOwnMethodCountsUnlessAnotherIsGiven) {
  v1::Product product = GenerateGraph(30, 1);
  const auto plain = Compiled(product);
  product.mutable_method()->set_name("memetic");
  const auto memetic = Compiled(product);
  EXPECT_EQ(SequenceOf(Solved(*memetic, {}, Effort(50'000))),
            SequenceOf(Solved(*plain, {}, By("memetic", Effort(50'000)))));
  EXPECT_EQ(SequenceOf(Solved(*memetic, {}, By("rejig", Effort(50'000)))),
            SequenceOf(Solved(*plain, {}, Effort(50'000))));
}

TEST(Methods, UnknownNamesAndBadValuesAreRefusedWithTheirPlace) {
  v1::Product product = GenerateGraph(5, 1);
  const auto problem = Compiled(product);
  const auto refusal = [&](const std::string& name, const std::map<std::string, double>& set) {
    const SolveOptions options = By(name, Effort(1000), set);
    *product.mutable_method() = *options.method;
    const absl::Status status = Solve(*problem, {}, options).status();
    EXPECT_TRUE(absl::IsInvalidArgument(status));
    EXPECT_EQ(Problem::Compile(product).status(), status);
    return std::string(status.message());
  };
  EXPECT_THAT(refusal("tabu", {}), HasSubstr("method.name: unknown method \"tabu\"; choose from"));
  EXPECT_THAT(refusal("flower", {{"ants", 3}}),
              HasSubstr("[\"ants\"]: flower has no such parameter; choose from population"));
  EXPECT_THAT(refusal("", {{"ants", 3}}), HasSubstr("rejig takes no parameters"));
  EXPECT_THAT(refusal("memetic", {{"population", 2.5}}), HasSubstr("whole number from 2 to 2000"));
  EXPECT_THAT(refusal("resource-ga", {{"mutation", std::numeric_limits<double>::quiet_NaN()}}),
              HasSubstr("from 0 to 1, not nan"));
}

}  // namespace
}  // namespace rejig
