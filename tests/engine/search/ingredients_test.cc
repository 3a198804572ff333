#include <algorithm>
#include <vector>

#include "engine/disassembly/peel.h"
#include "engine/generate/generate.h"
#include "engine/instance/choices.h"
#include "engine/search/anneal.h"
#include "engine/search/beam.h"
#include "engine/search/branch.h"
#include "engine/search/distance.h"
#include "engine/search/pool.h"
#include "engine/search/search.h"
#include "engine/search/tail.h"
#include "engine/search/tour.h"
#include "gmock/gmock.h"
#include "tests/engine/support/fixtures.h"

namespace rejig {
namespace {

v1::Product ProductOfKind(int seed, int parts) {
  if (seed % 3 == 0) return GenerateMixed(parts, seed);
  return seed % 3 == 1 ? GenerateBlocks(parts, seed) : GenerateGraph(parts, seed);
}

TEST(Tour, EverySwapIsJudgedAndPricedAsFromScratch) {
  int swaps = 0;
  for (int seed = 0; seed < 36; ++seed) {
    Random random(seed);
    const auto problem = Compiled(ProductOfKind(seed, 14));
    Situation situation = RandomSituation(*problem, seed % 2 == 0, random);
    situation.done = situation.running = {};
    situation.next.reset();
    const Instance instance = *Instance::Create(*problem, situation);
    Meter meter({});
    Tour tour(instance, AnalyzeLandscape(instance, meter)->near.potentials);
    Sequence sequence = RepairQuickly(instance, {})->population[0];
    const Cost start = instance.Evaluate(sequence);
    tour.Load(sequence);
    for (int trial = 0; trial < 300; ++trial) {
      const int a = random.Below(13);
      const int b = a + 1 + random.Below(std::min(3, 13 - a));
      const int c = b + 1 + random.Below(std::min(3, 14 - b));
      Sequence swapped = sequence;
      std::rotate(swapped.begin() + a, swapped.begin() + b, swapped.begin() + c);
      const Cost priced = tour.Arc(tour[a], tour[b + 1]) + tour.Arc(tour[c], tour[a + 1]) +
                          tour.Arc(tour[b], tour[c + 1]) - tour.ArcAt(a) - tour.ArcAt(b) -
                          tour.ArcAt(c) + tour.BeyondArcs({a, b, c});
      const bool made = tour.CanSwap({a, b, c}) && tour.Swap({a, b, c}, priced, kNoArc);
      ASSERT_EQ(made, KeepsRules(instance, swapped)) << "seed " << seed;
      if (!made) continue;
      sequence = swapped;
      ++swaps;
      // A step that takes no tool keeps the one that it was priced with, which may overstate.
      const Cost change = instance.Evaluate(sequence) - start;
      ASSERT_TRUE(seed % 3 == 0 ? change <= tour.change() : change == tour.change())
          << "seed " << seed;
    }
  }
  EXPECT_GT(swaps, 1000);
}

TEST(TourDeathTest, TheAuditCatchesAMoveThatIsPricedWrongly) {
  const auto problem = Compiled(GenerateSequencing(6, 0, 1));
  const Situation situation;
  const Instance instance = *Instance::Create(*problem, situation);
  Tour tour(instance, QuickNeighbourhood(instance).potentials);
  tour.Load(RepairQuickly(instance, {})->population[0]);
  EXPECT_DEATH(tour.Swap({0, 1, 2}, /*priced=*/-1, kNoArc), "the audit failed");
}

TEST(Annealer, ChildrenAreValidAndEducationNeverHarms) {
  for (int seed = 0; seed < 24; ++seed) {
    Random random(seed);
    const auto problem = Compiled(ProductOfKind(seed, 30));
    const Situation situation = RandomSituation(*problem, seed % 2 == 0, random);
    const Instance instance = *Instance::Create(*problem, situation);
    Meter meter({});
    const Landscape landscape = *AnalyzeLandscape(instance, meter);
    Annealer annealer(instance, landscape.near, random, meter);
    const Sequence mother = RepairQuickly(instance, {})->population[0];
    const Sequence father = annealer.Run(mother, {2, 0.1}, 50'000);
    EXPECT_TRUE(KeepsRules(instance, father));
    EXPECT_LE(instance.Evaluate(father), instance.Evaluate(mother));
    EXPECT_GE(instance.Evaluate(father), landscape.lower_bound);
    EXPECT_TRUE(KeepsRules(instance, annealer.Cross(mother, father, 10)));
  }
}

TEST(Branch, AgreesWithAnExhaustiveBeam) {
  for (int seed = 0; seed < 20; ++seed) {
    v1::Product product = GenerateSequencing(12, 0.02 * (seed % 4), seed);
    product.add_directions("in");
    const auto problem = Compiled(product);
    const Situation situation;
    const Instance instance = *Instance::Create(*problem, situation);
    Meter meter({});
    Random random(seed);
    const Landscape landscape = *AnalyzeLandscape(instance, meter);
    const Finding beam = SearchBeam(instance, landscape, {.width = 100'000}, meter);
    const Finding branch =
        Branch(instance, landscape.relaxation, kNoArc / 4, 100'000'000, random, meter);
    ASSERT_TRUE(beam.exhaustive && branch.exhaustive) << "seed " << seed;
    EXPECT_TRUE(KeepsRules(instance, branch.sequence));
    EXPECT_EQ(instance.Evaluate(branch.sequence), instance.Evaluate(beam.sequence));
  }
}

TEST(Tail, WaitingPartsShareOneWayOut) {
  // Each waiting part alone is quickest out by its own cover, but together they need only two lids.
  const auto problem = Compiled(ProductFrom(R"(
    directions: ["x", "y"]
    parts { id: "w1" needs: "jig" obstructions { direction: "x" parts: "c1" }
            obstructions { direction: "y" parts: ["lid1", "lid2"] } }
    parts { id: "w2" needs: "jig" obstructions { direction: "x" parts: ["c2", "c3", "c4"] }
            obstructions { direction: "y" parts: ["lid1", "lid2"] } }
    parts { id: "c1" } parts { id: "c2" } parts { id: "c3" } parts { id: "c4" }
    parts { id: "lid1" } parts { id: "lid2" })"));
  const Situation situation{.resources = {{"jig", {.down = true}}}};
  const Instance instance = *Instance::Create(*problem, situation);
  Meter meter({});
  Random random(1);
  EXPECT_THAT(problem->vocabulary().parts.Of(FindTail(instance, 2000, random, meter)),
              testing::UnorderedElementsAre("w1", "w2", "lid1", "lid2"));
}

Sequence Parts(const std::vector<int>& parts) {
  Sequence sequence;
  for (const int part : parts) sequence.push_back(MakeStep(part));
  return sequence;
}

TEST(Pool, DistanceRespectsDirection) {
  EXPECT_EQ(Distance(Parts({0, 1, 2, 3}), Parts({0, 1, 2, 3})), 0);
  EXPECT_EQ(Distance(Parts({0, 1, 2, 3}), Parts({3, 2, 1, 0})), 4);
  EXPECT_EQ(Distance(Parts({0, 1, 2, 3}), Parts({2, 3, 0, 1})), 2);
}

TEST(Pool, KeepsTheBetterOfTwoThatAreAlike) {
  Pool pool;
  pool.Admit({Parts({0, 1, 2, 3}), 20}, 2, 3);
  pool.Admit({Parts({3, 2, 1, 0}), 30}, 2, 3);
  pool.Admit({Parts({2, 3, 0, 1}), 10}, 2, 3);
  pool.Admit({Parts({0, 1, 2, 3}), 15}, 2, 3);
  ASSERT_EQ(pool.members().size(), 2);
  EXPECT_EQ(pool.members()[0].cost, 10);
  EXPECT_EQ(pool.members()[1].cost, 30);
}

}  // namespace
}  // namespace rejig
