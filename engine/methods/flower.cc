#include "engine/methods/flower.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "engine/methods/ancestry.h"

namespace rejig::methods {
namespace {

using Flowers = std::vector<Scored<Pollen>>;

Permutation PermutationOf(const Pollen& pollen, const Rules& rules) {
  Permutation permutation = pollen;
  for (int& part : permutation) part = rules.left[part - 1];
  return permutation;
}

Pollen PollenOf(const Permutation& permutation, const Rules& rules) {
  std::vector<int> numbers(rules.parts.size());
  for (int i = 0; i < std::ssize(rules.left); ++i) numbers[rules.left[i]] = i + 1;
  Pollen pollen = permutation;
  for (int& number : pollen) number = numbers[number];
  return pollen;
}

// Sorts the parts by how many others must precede them, fewest first.
Pollen RankByPrecedence(const Rules& rules) {
  const Ancestry ancestry(rules);
  std::vector<int> ancestors(rules.parts.size());
  for (const int part : rules.left) ancestors[part] = ancestry.Count(part);
  Permutation permutation = rules.left;
  std::ranges::stable_sort(permutation, {}, [&](int part) { return ancestors[part]; });
  return PollenOf(permutation, rules);
}

Scored<Pollen> ScoreFlower(Pollen pollen, MethodRun& run) {
  const Fitness fitness = run.Score(PermutationOf(pollen, run.rules()));
  return {std::move(pollen), fitness};
}

// On a large product no flower may ever keep all rules. A mended copy of the best then gives a
// plan to report. It never joins the population.
void OfferMended(const Scored<Pollen>& best, MethodRun& run) {
  if (!best.fitness.valid()) run.Score(run.Mend(PermutationOf(best.genes, run.rules())));
}

// The better half of random flowers and their opposites, best first.
Flowers FirstFlowers(int size, MethodRun& run) {
  Flowers flowers;
  for (int i = 0; i < size && run.running(); ++i) {
    const std::optional<Permutation> warm = run.WarmMember(i, size);
    const Pollen pollen = PollenOf(warm ? *warm : run.RandomPermutation(), run.rules());
    flowers.push_back(ScoreFlower(pollen, run));
    flowers.push_back(ScoreFlower(Opposite(pollen), run));
  }
  KeepBest(flowers, size);
  return flowers;
}

// Adds the gaps between `pairs` pairs of different flowers, each at a random half of the positions.
void AddRandomGaps(Pollen& sum, int pairs, const Flowers& flowers, Random& random) {
  std::vector<int> drawn;
  while (std::ssize(drawn) < 2 * pairs) {
    const int flower = random.Below(static_cast<int>(flowers.size()));
    if (std::ranges::count(drawn, flower) == 0) drawn.push_back(flower);
  }
  std::vector<int> mask(sum.size());
  for (size_t i = 0; i < drawn.size(); i += 2) {
    for (int& bit : mask) bit = random.Below(2);
    AddGap(sum, mask, flowers[drawn[i]].genes, flowers[drawn[i + 1]].genes);
  }
}

}  // namespace

void RunFlower(const MethodSettings& settings, MethodRun& run) {
  const int generations = settings.Whole("generations");
  const int step = settings.Whole("step");
  const double lambda = settings.Real("lambda");
  const double mutation = settings.Real("mutation");
  const Pollen ranking = RankByPrecedence(run.rules());
  const double used_before = run.meter().used();
  Random& random = run.random();

  Flowers flowers = FirstFlowers(settings.Whole("population"), run);
  Scored<Pollen> best = flowers.front();
  OfferMended(best, run);
  for (int generation = 0; generation < generations && run.running(); ++generation) {
    // If the budget will end before the generations do, the probabilities follow the budget.
    const double progress = std::max(static_cast<double>(generation) / generations,
                                     (run.meter().used() - used_before) / (1 - used_before));
    const double global =
        std::lerp(settings.Real("switch-max"), settings.Real("switch-min"), progress);
    for (size_t i = 0; i < flowers.size() && run.running(); ++i) {
      Pollen pollen = flowers[i].genes;
      if (random.Chance(global)) {
        AddGap(pollen, LevySteps(run.size(), lambda, step, random), best.genes, flowers[i].genes);
        AddRandomGaps(pollen, 1, flowers, random);
      } else if (random.Chance(progress)) {
        pollen = best.genes;
        AddRandomGaps(pollen, 2, flowers, random);
      } else {
        AddRandomGaps(pollen, 1, flowers, random);
      }
      RedrawOverflow(pollen, random);
      RepairRepeats(pollen, ranking);
      if (random.Chance(mutation)) MutatePollen(pollen, random);
      Scored<Pollen> flower = ScoreFlower(std::move(pollen), run);
      if (flower.fitness <= flowers[i].fitness) flowers[i] = std::move(flower);
    }
    const Scored<Pollen>& leader = *std::ranges::min_element(flowers, {}, &Scored<Pollen>::fitness);
    if (leader.fitness < best.fitness) {
      best = leader;
      OfferMended(best, run);
    }
  }
}

Pollen Opposite(Pollen pollen) {
  for (int& number : pollen) number = static_cast<int>(pollen.size()) + 1 - number;
  return pollen;
}

void AddGap(Pollen& sum, const std::vector<int>& factors, const Pollen& a, const Pollen& b) {
  for (size_t i = 0; i < sum.size(); ++i) sum[i] += factors[i] * std::abs(a[i] - b[i]);
}

std::vector<int> LevySteps(int count, double lambda, int step, Random& random) {
  using std::numbers::pi;
  // Equation 18 of the paper calls this the variance. In Mantegna's algorithm it is the deviation.
  const double sigma =
      std::pow(std::tgamma(1 + lambda) * std::sin(pi * lambda / 2) /
                   (lambda * std::tgamma((1 + lambda) / 2) * std::exp2((lambda - 1) / 2)),
               1 / lambda);
  std::vector<int> steps(count);
  for (int& length : steps) {
    // Box and Muller's two normal deviates.
    const double radius = std::sqrt(-2 * std::log(1 - random.Unit()));
    const double angle = 2 * pi * random.Unit();
    const double flight = std::abs(sigma * radius * std::cos(angle)) /
                          std::pow(std::abs(radius * std::sin(angle)), 1 / lambda);
    // Any longer step would overshoot n as well.
    length = static_cast<int>(std::fmin(step * std::floor(flight), count));
  }
  return steps;
}

void RedrawOverflow(Pollen& pollen, Random& random) {
  const int n = static_cast<int>(pollen.size());
  for (int& number : pollen) {
    if (number > n) number = 1 + random.Below(n);
  }
}

void RepairRepeats(Pollen& pollen, const Pollen& ranking) {
  std::vector<int> copies(pollen.size() + 1);
  for (const int number : pollen) ++copies[number];
  auto missing = ranking.begin();
  for (int& number : pollen) {
    if (copies[number] == 1) continue;
    while (copies[*missing] == 1) ++missing;
    number = *missing++;
  }
}

void MutatePollen(Pollen& pollen, Random& random) {
  for (int exchange = 0; exchange < 5; ++exchange) {
    const auto [i, j] = TwoBelow(static_cast<int>(pollen.size()), random);
    std::swap(pollen[i], pollen[j]);
  }
}

}  // namespace rejig::methods
