#include "engine/methods/memetic.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "engine/disassembly/peel.h"
#include "engine/instance/choices.h"

namespace rejig::methods {
namespace {

using Chromosomes = std::vector<Scored<Sequence>>;

// Each part's position among the genes.
std::vector<int> PositionsIn(const Sequence& genes) {
  std::vector<int> positions(std::ranges::max(genes, {}, &Step::part).part + 1);
  for (int i = 0; i < std::ssize(genes); ++i) positions[genes[i].part] = i;
  return positions;
}

Sequence RandomChromosome(MethodRun& run) {
  Random& random = run.random();
  Sequence genes;
  for (const int part : run.RandomPermutation()) {
    const int direction = random.Pick(run.rules().parts[part].paths).direction;
    const int tool = random.Pick(run.instance().tools(part));
    genes.push_back(MakeStep(part, direction, tool, random.Pick(run.instance().stations(part))));
  }
  return genes;
}

// Gives each obstructed gene a random clear direction. Every part must have a clear path.
void TurnObstructedGenes(Sequence& genes, const Rules& rules, Random& random) {
  std::vector<char> placed(rules.parts.size());
  const auto is_placed = [&](int part) { return placed[part] != 0; };
  for (Step& gene : genes) {
    const std::vector<Path>& paths = rules.parts[gene.part].paths;
    const Path* path = rules.parts[gene.part].PathAlong(gene.direction);
    while (!path->IsClear(is_placed)) path = &random.Pick(paths);
    gene.direction = static_cast<int16_t>(path->direction);
    placed[gene.part] = 1;
  }
}

// The tree knows only precedence, and the paper does not say how interference is mended.
Scored<Sequence> MakeFeasible(Sequence genes, const Ancestry& ancestry, MethodRun& run) {
  genes = InOrderTraversal(std::move(genes), run.rules(), ancestry);
  if (const Permutation permutation = PartsOf(genes); run.BrokenRules(permutation) > 0) {
    const std::vector<int> position = PositionsIn(genes);
    Sequence mended;
    for (const int part : run.Mend(permutation)) mended.push_back(genes[position[part]]);
    genes = std::move(mended);
  }
  TurnObstructedGenes(genes, run.rules(), run.random());
  const Fitness fitness = run.ScoreAsChosen(genes);
  return {std::move(genes), fitness};
}

// As many children as there are parents, from pairs drawn at random.
template <typename Cross, typename Mutate>
Chromosomes Breed(const Chromosomes& parents, double crossover, Cross cross, double mutation,
                  Mutate mutate, const Ancestry& ancestry, MethodRun& run) {
  Random& random = run.random();
  Chromosomes children;
  while (children.size() < parents.size() && run.running()) {
    const auto [i, j] = TwoBelow(static_cast<int>(parents.size()), random);
    std::array<Sequence, 2> twins = {parents[i].genes, parents[j].genes};
    if (random.Chance(crossover)) twins = cross(twins[0], twins[1]);
    for (Sequence& child : twins) {
      if (random.Chance(mutation)) mutate(child);
      children.push_back(MakeFeasible(std::move(child), ancestry, run));
    }
  }
  return children;
}

}  // namespace

void RunMemetic(const MethodSettings& settings, MethodRun& run) {
  const int size = settings.Whole("population");
  const int generations = settings.Whole("generations");
  const Ancestry ancestry(run.rules());
  Random& random = run.random();

  const auto cross_globally = [&](const Sequence& a, const Sequence& b) {
    const auto [begin, end] = TwoBelow(run.size() + 1, random);
    return std::array{PartiallyMatchedCrossover(a, b, {begin, end}),
                      PartiallyMatchedCrossover(b, a, {begin, end})};
  };
  const auto mutate_globally = [&](Sequence& genes) {
    const auto [earlier, later] = TwoBelow(run.size(), random);
    InsertBehind(genes, earlier, later);
  };
  const auto cross_locally = [&](const Sequence& a, const Sequence& b) {
    return std::array{BlockCrossover(a, b, DrawBlock(a, random)),
                      BlockCrossover(b, a, DrawBlock(b, random))};
  };
  const auto mutate_locally = [&](Sequence& genes) {
    UnconstrainedMutation(genes, run.rules(), random);
  };

  Chromosomes population;
  for (int i = 0; i < size && run.running(); ++i) {
    const std::optional<Permutation> warm = run.WarmMember(i, size);
    population.push_back(MakeFeasible(
        warm ? ChooseSteps(run.instance(), *warm) : RandomChromosome(run), ancestry, run));
  }
  for (int generation = 0; generation < generations && run.running(); ++generation) {
    Chromosomes global = Breed(population, settings.Real("global-crossover"), cross_globally,
                               settings.Real("global-mutation"), mutate_globally, ancestry, run);
    Chromosomes next = Breed(global, settings.Real("local-crossover"), cross_locally,
                             settings.Real("local-mutation"), mutate_locally, ancestry, run);
    // The paper names no selection, without which nothing would converge.
    std::ranges::move(global, std::back_inserter(next));
    std::ranges::move(population, std::back_inserter(next));
    KeepBest(next, size);
    population = std::move(next);
  }
}

Sequence PartiallyMatchedCrossover(const Sequence& parent, const Sequence& donor, Block block) {
  const std::vector<int> in_donor = PositionsIn(donor);
  const auto in_block = [&](int position) {
    return position >= block.begin && position < block.end;
  };
  Sequence child = donor;
  for (int i = 0; i < std::ssize(parent); ++i) {
    if (in_block(i)) continue;
    child[i] = parent[i];
    while (in_block(in_donor[child[i].part])) child[i] = parent[in_donor[child[i].part]];
  }
  return child;
}

void InsertBehind(Sequence& genes, int earlier, int later) {
  std::rotate(genes.begin() + earlier + 1, genes.begin() + later, genes.begin() + later + 1);
}

// A root's left subtree is its ancestors among the later genes, as they stand. Moving those in
// front of the root gives the traversal without building the tree, which would mostly be one long
// branch.
Sequence InOrderTraversal(Sequence genes, const Rules& rules, const Ancestry& ancestry) {
  std::vector<char> visited(rules.parts.size());
  for (auto root = genes.begin(); root != genes.end();) {
    const int part = root->part;
    if (std::ranges::all_of(rules.parts[part].after, [&](int other) { return visited[other]; })) {
      visited[part] = 1;
      ++root;
    } else {
      std::ranges::stable_partition(root, genes.end(),
                                    [&](Step gene) { return ancestry.Precedes(gene.part, part); });
    }
  }
  return genes;
}

Block DrawBlock(const Sequence& genes, Random& random) {
  const int n = static_cast<int>(genes.size());
  const auto likeness = [&](int i) {
    return (genes[i - 1].direction == genes[i].direction) + (genes[i - 1].tool == genes[i].tool);
  };
  int most = 1;
  for (int i = 1; i < n; ++i) most = std::max(most, likeness(i));
  int begin = 1;
  while (begin < n && likeness(begin) >= most * random.Unit()) ++begin;
  if (begin == n) begin = 0;
  return {begin, begin + 1 + random.Below(n - begin)};
}

Sequence BlockCrossover(const Sequence& parent, const Sequence& other, Block block) {
  const std::vector<int> in_parent = PositionsIn(parent);
  Sequence child = parent;
  int front = 0;
  int back = block.end;
  for (const Step gene : other) {
    if (in_parent[gene.part] < block.begin) child[front++] = gene;
    if (in_parent[gene.part] >= block.end) child[back++] = gene;
  }
  return child;
}

void UnconstrainedMutation(Sequence& genes, const Rules& rules, Random& random) {
  const std::vector<int> position = PositionsIn(genes);
  const int cut = random.Below(static_cast<int>(genes.size()));
  const auto before_cut = [&](int part) { return position[part] < cut; };
  std::vector<int> movable;
  for (int i = cut + 2; i < std::ssize(genes); ++i) {
    if (std::ranges::all_of(rules.parts[genes[i].part].after, before_cut)) movable.push_back(i);
  }
  if (!movable.empty()) InsertBehind(genes, cut, random.Pick(movable));
}

}  // namespace rejig::methods
