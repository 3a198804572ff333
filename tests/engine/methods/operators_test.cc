#include <algorithm>
#include <functional>
#include <numeric>
#include <set>
#include <vector>

#include "engine/disassembly/peel.h"
#include "engine/generate/generate.h"
#include "engine/methods/colony.h"
#include "engine/methods/composite.h"
#include "engine/methods/flower.h"
#include "engine/methods/fruit_fly.h"
#include "engine/methods/memetic.h"
#include "engine/methods/resource_ga.h"
#include "gmock/gmock.h"
#include "tests/engine/support/fixtures.h"

namespace rejig::methods {
namespace {

using testing::ElementsAre;

Sequence Genes(const Permutation& permutation, int tool = kNone) {
  Sequence genes;
  for (const int part : permutation) genes.push_back(MakeStep(part, 0, tool));
  return genes;
}

// A run on a new unit, with no end to its budget.
struct Workbench {
  explicit Workbench(v1::Product product) : problem(Compiled(std::move(product))) {}

  Permutation ValidOrder() { return run.Mend(run.RandomPermutation()); }

  std::shared_ptr<const Problem> problem;
  Situation situation;
  Instance instance = *Instance::Create(*problem, situation);
  Start start{.valid = PartsOf(Repair(*problem, situation)->population[0])};
  MethodRun run{instance, start, {}, 1};
};

TEST(ResourceGa, OrderCrossoverGivesThePapersChildren) {
  const Permutation a = {2, 6, 4, 7, 3, 5, 8, 9, 1};
  const Permutation b = {4, 5, 2, 1, 8, 7, 6, 9, 3};
  EXPECT_THAT(OrderCrossover(a, b, 3, 7), ElementsAre(4, 3, 5, 1, 8, 7, 6, 9, 2));
  EXPECT_THAT(OrderCrossover(b, a, 3, 7), ElementsAre(2, 1, 6, 7, 3, 5, 8, 9, 4));
}

TEST(ResourceGa, SwapMutationCanGiveThePapersChildAndOnlyExchanges) {
  Random random(1);
  std::set<Permutation> children;
  for (int i = 0; i < 1000; ++i) {
    Permutation permutation = {5, 4, 7, 1, 9, 8, 6, 2, 3};
    SwapMutation(permutation, random);
    children.insert(permutation);
  }
  EXPECT_TRUE(children.contains({5, 8, 7, 1, 9, 4, 6, 2, 3}));
  EXPECT_EQ(children.size(), 9 * 8 / 2);
}

TEST(ResourceGa, RanksAreDrawnLinearlyAndTheWorstNever) {
  Random random(1);
  std::vector<double> shares(5);
  for (int i = 0; i < 50'000; ++i) shares[DrawRank(5, random)] += 1 / 50'000.0;
  EXPECT_THAT(shares, testing::Pointwise(testing::DoubleNear(0.01), {0.4, 0.3, 0.2, 0.1, 0.0}));
  EXPECT_EQ(shares[4], 0);
}

TEST(Memetic, PartiallyMatchedCrossoverFollowsChainsAndCarriesChoices) {
  const Sequence child =
      PartiallyMatchedCrossover(Genes({0, 1, 2, 3, 4, 5}, 7), Genes({1, 4, 3, 5, 0, 2}, 8), {2, 4});
  EXPECT_THAT(PartsOf(child), ElementsAre(0, 1, 3, 5, 4, 2));
  for (int i = 0; i < 6; ++i) EXPECT_EQ(child[i].tool, i == 2 || i == 3 ? 8 : 7);
}

TEST(Memetic, BlockCrossoverSortsEachSideByTheOtherParent) {
  EXPECT_THAT(PartsOf(BlockCrossover(Genes({0, 1, 2, 3, 4, 5}), Genes({5, 3, 1, 4, 2, 0}), {2, 4})),
              ElementsAre(1, 0, 2, 3, 5, 4));
}

TEST(Memetic, ABlockBeginsWhereNeighboursAreUnlike) {
  Sequence genes = Genes({0, 1, 2, 3, 4, 5});
  for (int i = 3; i < 6; ++i) genes[i] = MakeStep(i, 1, 1);
  Random random(1);
  for (int i = 0; i < 20; ++i) EXPECT_EQ(DrawBlock(genes, random).begin, 3);
}

// The paper's procedure, node by node.
Permutation TraverseRealTree(const Permutation& permutation, const Ancestry& ancestry) {
  std::vector<int> left(permutation.size(), kNone);
  std::vector<int> right(permutation.size(), kNone);
  int root = kNone;
  for (const int part : permutation) {
    int* slot = &root;
    while (*slot != kNone) slot = &(ancestry.Precedes(part, *slot) ? left : right)[*slot];
    *slot = part;
  }
  Permutation visited;
  const std::function<void(int)> visit = [&](int node) {
    if (node == kNone) return;
    visit(left[node]);
    visited.push_back(node);
    visit(right[node]);
  };
  visit(root);
  return visited;
}

TEST(Memetic, TheTraversalIsThatOfTheTreeAndKeepsPrecedence) {
  Workbench bench(GenerateSequencing(30, 0.1, 1));
  const Ancestry ancestry(bench.run.rules());
  for (int i = 0; i < 50; ++i) {
    const Permutation permutation = bench.run.RandomPermutation();
    const Permutation sorted =
        PartsOf(InOrderTraversal(Genes(permutation), bench.run.rules(), ancestry));
    EXPECT_EQ(sorted, TraverseRealTree(permutation, ancestry));
    EXPECT_EQ(bench.run.BrokenRules(sorted), 0);
  }
}

TEST(Flower, GlobalPollinationGivesThePapersSum) {
  const Pollen best = {5, 10, 8, 16, 14, 13, 15, 7, 12, 3, 17, 18, 11, 4, 2, 1, 6, 9};
  const Pollen own = {10, 12, 13, 2, 7, 16, 6, 11, 3, 17, 4, 5, 18, 1, 8, 15, 14, 9};
  Pollen sum = own;
  AddGap(sum, {4, 0, 0, 3, 5, 5, 5, 1, 8, 4, 7, 0, 1, 7, 1, 2, 1, 1}, best, own);
  // Of the two other flowers only their difference is legible.
  AddGap(sum, {1, 1, 0, 0, 0, 0, 1, 1, 1, 1, 1, 0, 0, 1, 1, 1, 0, 1},
         {5, 9, 6, 13, 10, 8, 9, 0, 4, 6, 7, 7, 1, 9, 12, 14, 10, 8}, Pollen(18));
  EXPECT_EQ(sum, Pollen({35, 21, 13, 44, 42, 31, 60, 15, 79, 79, 102, 5, 25, 31, 26, 57, 22, 17}));
}

TEST(Flower, EliteMutationGivesThePapersSum) {
  const Pollen a = {17, 18, 1, 13, 3, 2, 10, 11, 5, 14, 15, 16, 12, 6, 9, 7, 8, 4};
  const Pollen b = {5, 15, 11, 6, 1, 2, 17, 7, 16, 4, 18, 14, 13, 3, 10, 12, 9, 8};
  const Pollen n = {5, 16, 13, 3, 14, 8, 17, 1, 18, 11, 2, 7, 10, 12, 9, 6, 4, 15};
  Pollen sum = {7, 15, 3, 14, 5, 2, 13, 18, 11, 12, 10, 6, 4, 9, 8, 16, 1, 17};
  AddGap(sum, {1, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 1}, a, b);
  AddGap(sum, {0, 1, 1, 1, 0, 0, 1, 0, 1, 0, 1, 1, 1, 0, 0, 1, 0, 1}, b, n);
  EXPECT_EQ(sum, Pollen({19, 19, 5, 17, 7, 2, 13, 22, 13, 12, 29, 15, 7, 9, 9, 22, 1, 28}));
}

TEST(Flower, OneRankingGivesAllThreeOfThePapersRepairs) {
  // The precedence matrix is lost. This is the order in which the examples fill their gaps.
  const Pollen ranking = {13, 4, 7, 14, 6, 15, 5, 16, 12, 17, 11, 18, 10, 9, 8, 3, 2, 1};
  const auto repaired = [&](Pollen pollen) {
    RepairRepeats(pollen, ranking);
    return pollen;
  };
  EXPECT_EQ(repaired({4, 3, 13, 6, 5, 9, 11, 15, 13, 11, 7, 5, 17, 12, 6, 5, 12, 17}),
            Pollen({4, 3, 13, 14, 6, 9, 5, 15, 16, 12, 7, 17, 11, 18, 10, 8, 2, 1}));
  EXPECT_EQ(repaired({7, 1, 5, 17, 7, 2, 13, 10, 13, 12, 8, 15, 7, 9, 9, 17, 1, 16}),
            Pollen({13, 4, 5, 7, 14, 2, 6, 10, 17, 12, 8, 15, 11, 18, 9, 3, 1, 16}));
  EXPECT_EQ(repaired({2, 8, 17, 14, 11, 10, 8, 16, 9, 1, 17, 18, 16, 12, 10, 8, 17, 8}),
            Pollen({2, 13, 4, 14, 11, 7, 6, 15, 9, 1, 5, 18, 16, 12, 17, 10, 8, 3}));
}

TEST(Flower, LevyStepsAreMostlyNoneAndSometimesLong) {
  Random random(1);
  const std::vector<int> steps = LevySteps(5000, 1.5, 9, random);
  EXPECT_GT(std::ranges::count(steps, 0), 3000);
  EXPECT_GT(std::ranges::max(steps), 9 * 20);
  EXPECT_THAT(Opposite({1, 4, 2, 3}), ElementsAre(4, 1, 3, 2));
}

TEST(FruitFly, IpoxGivesThePapersChild) {
  std::vector<char> learnt(11);
  for (const int part : {2, 3, 4, 7, 9, 10}) learnt[part] = 1;
  EXPECT_THAT(Ipox({7, 2, 6, 4, 1, 5, 3, 9, 0, 10, 8}, {5, 3, 6, 2, 7, 4, 1, 9, 0, 10, 8}, learnt),
              ElementsAre(6, 3, 1, 2, 7, 4, 5, 9, 0, 10, 8));
  EXPECT_THAT(Mpx({1, 1, 1}, {2, 3, 4}, {1, 0, 1}), ElementsAre(2, 1, 4));
}

TEST(Composite, RegrowingKeepsThePrefixAndChangesTheRest) {
  Workbench bench(GenerateGraph(30, 1));
  const Permutation parent = bench.ValidOrder();
  const Permutation child = RegrowSuffix(parent, 12, bench.run);
  EXPECT_TRUE(std::equal(parent.begin(), parent.begin() + 12, child.begin()));
  EXPECT_NE(child, parent);
}

TEST(Composite, AntsFollowThePheromoneThatTheyAreGiven) {
  Workbench bench(GenerateSequencing(20, 0, 1));
  v1::Method method;
  method.set_name("composite");
  (*method.mutable_parameters())["pheromone"] = 0;
  Colony colony(MethodSettings(method), bench.run);
  const Permutation trail = bench.ValidOrder();
  EXPECT_NE(colony.Walk(), trail);
  colony.Deposit({{trail, bench.run.Score(trail)}});
  EXPECT_EQ(colony.Walk(), trail);
}

TEST(Composite, TheCheaperWalkLeavesMorePheromoneDuringAnOutageToo) {
  Workbench bench(GenerateSequencing(2, 0, 1));
  v1::Method method;
  method.set_name("composite");
  (*method.mutable_parameters())["pheromone"] = 0;
  Colony colony(MethodSettings(method), bench.run);
  const Cost penalty = bench.run.instance().prices().lost_step_penalty();
  colony.Deposit({{{0, 1}, {.cost = penalty + 1000}}, {{1, 0}, {.cost = penalty + 9000}}});
  int cheaper = 0;
  for (int walk = 0; walk < 1000; ++walk) cheaper += colony.Walk()[0] == 0 ? 1 : 0;
  EXPECT_NEAR(cheaper, 900, 40);
}

// Each operator's child of two random valid parents. Those in `guided` must keep precedence.
struct Children {
  std::vector<Permutation> free;
  std::vector<Permutation> guided;
};

Children ChildrenOfEveryOperator(Workbench& bench) {
  const Rules& rules = bench.run.rules();
  Random& random = bench.run.random();
  const int n = bench.run.size();
  const Permutation a = bench.ValidOrder();
  const Permutation b = bench.ValidOrder();
  const auto [begin, end] = TwoBelow(n + 1, random);
  const auto [earlier, later] = TwoBelow(n, random);
  std::vector<char> learnt(n);
  for (char& flag : learnt) flag = static_cast<char>(random.Below(2));

  Permutation swapped = a;
  SwapMutation(swapped, random);
  Permutation smelt = a;
  SmellSwap(smelt, rules, random);
  Sequence inserted = Genes(a);
  InsertBehind(inserted, earlier, later);
  Sequence pulled = Genes(a);
  UnconstrainedMutation(pulled, rules, random);

  Pollen ranking(n);
  std::iota(ranking.begin(), ranking.end(), 1);
  Pollen pollen = Opposite(ranking);
  AddGap(pollen, LevySteps(n, 1.5, 9, random), a, b);
  RedrawOverflow(pollen, random);
  RepairRepeats(pollen, ranking);
  MutatePollen(pollen, random);
  for (int& number : pollen) --number;

  return {.free = {swapped, OrderCrossover(a, b, begin, end), PartsOf(inserted), pollen,
                   PartsOf(PartiallyMatchedCrossover(Genes(a), Genes(b), {begin, end})),
                   Ipox(a, b, learnt)},
          .guided = {smelt, PartsOf(pulled), RegrowSuffix(a, begin, bench.run),
                     PartsOf(InOrderTraversal(Genes(swapped), rules, Ancestry(rules))),
                     PartsOf(BlockCrossover(Genes(a), Genes(b), DrawBlock(Genes(a), random)))}};
}

TEST(Operators, EveryOneReturnsAPermutationAndTheGuidedOnesKeepPrecedence) {
  for (const int parts : {2, 3, 7, 25}) {
    Workbench bench(GenerateSequencing(parts, 0.15, parts));
    const Permutation& all = bench.run.rules().left;
    for (int i = 0; i < 200; ++i) {
      const Children children = ChildrenOfEveryOperator(bench);
      for (const Permutation& child : children.free)
        ASSERT_TRUE(std::ranges::is_permutation(child, all));
      for (const Permutation& child : children.guided) {
        ASSERT_TRUE(std::ranges::is_permutation(child, all));
        ASSERT_EQ(bench.run.BrokenRules(child), 0);
      }
    }
  }
}

TEST(Composite, RegrownOrdersAndWalksKeepEveryKindOfRule) {
  v1::Method method;
  method.set_name("composite");
  for (int seed = 0; seed < 20; ++seed) {
    Workbench bench(seed % 2 == 0 ? GenerateMixed(20, seed) : GenerateBlocks(20, seed));
    Colony colony(MethodSettings(method), bench.run);
    for (const Permutation& permutation :
         {colony.Walk(), RegrowSuffix(bench.ValidOrder(), seed, bench.run)}) {
      ASSERT_TRUE(std::ranges::is_permutation(permutation, bench.run.rules().left));
      EXPECT_EQ(bench.run.BrokenRules(permutation), 0);
    }
  }
}

}  // namespace
}  // namespace rejig::methods
