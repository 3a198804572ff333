#ifndef REJIG_ENGINE_PRICING_CHARGE_H_
#define REJIG_ENGINE_PRICING_CHARGE_H_

#include <cstdint>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/product/names.h"
#include "engine/product/sequence.h"

// What the terms of the cost are built from.

namespace rejig {

// What one term adds for one step.
struct Charge {
  // For the Score: how many times something happened, or a cost as the product states it.
  double amount = 0;
  // For the searches.
  Cost cost = 0;
};

// Turns a product's costs into integers, and notes what that loses.
class Scale {
 public:
  explicit Scale(double factor = 1) : factor_(factor) {}

  double factor() const { return factor_; }
  double Unscaled(Cost cost) const { return static_cast<double>(cost) / factor_; }
  Cost Take(double cost);

  // These two describe the costs passed to Take so far. The grain is their greatest common divisor.
  Cost grain() const { return grain_; }
  bool exact() const { return exact_; }

 private:
  double factor_;
  Cost grain_ = 0;
  bool exact_ = true;
};

// The base of a term that charges a fixed weight each time that something happens.
class WeightedTerm {
 public:
  // What each unit of the amount adds to the Score's cost.
  double weight() const { return weight_; }
  // What each unit of the amount costs in the searches, as a scaled integer.
  Cost price() const { return price_; }
  bool IsFree() const { return price_ == 0; }
  // An upper bound on what this term charges a sequence of `steps` steps.
  double Highest(int steps) const { return steps * most_times_ * (weight_ + unscored_); }
  void Rescale(Scale& scale) { price_ = scale.Take(weight_ + unscored_); }

 protected:
  // `most_times` is the most that the term counts for each step. The searches pay `unscored` on top
  // of the weight, but a Score leaves it out.
  explicit WeightedTerm(double weight, double most_times = 1, double unscored = 0)
      : weight_(weight), most_times_(most_times), unscored_(unscored) {}

  Charge Times(int count) const { return {static_cast<double>(count), count * price_}; }

 private:
  double weight_;
  double most_times_;
  double unscored_;
  Cost price_ = 0;
};

// The base of a term whose costs the product lists in a table. Cells that it leaves out are free.
class TabledTerm {
 public:
  static double weight() { return 1; }
  bool IsFree() const { return dense_.empty() && sparse_.empty(); }
  double Highest(int steps) const { return steps * highest_; }
  void Rescale(Scale& scale);

 protected:
  TabledTerm(int rows, int columns) : rows_(rows), columns_(columns) {}

  // Fills the table from a list of messages that have `from`, `to` and `cost`.
  template <typename Pairs>
  TabledTerm(const Pairs& pairs, const Names& names) : TabledTerm(names.size(), names.size()) {
    for (const auto& pair : pairs) Set(names.Find(pair.from()), names.Find(pair.to()), pair.cost());
  }

  // Does nothing if the row or the column is kNone.
  void Set(int row, int column, double cost);

  Charge At(int row, int column) const {
    if (!dense_.empty()) return dense_[row * columns_ + column];
    return sparse_.empty() ? Charge() : FindSparse(row * columns_ + column);
  }

 private:
  Charge FindSparse(int cell) const;

  int rows_;
  int columns_;
  double highest_ = 0;
  // The cells and their costs as given to Set. Rescale moves them into dense_ or sparse_.
  std::vector<std::pair<int, double>> stated_;
  std::vector<Charge> dense_;
  absl::flat_hash_map<int, Charge> sparse_;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_PRICING_CHARGE_H_
