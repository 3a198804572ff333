#ifndef REJIG_ENGINE_PRICING_TERM_SET_H_
#define REJIG_ENGINE_PRICING_TERM_SET_H_

#include <cstdint>
#include <tuple>
#include <type_traits>

#include "engine/pricing/terms.h"

// Sets of terms. A shortcut in a search lists the terms for which it holds in a TermSet, and is
// taken only if Prices::UsesOnly that set. So a new term can make a search slower, but never wrong.

namespace rejig {

template <typename Term>
concept StepTerm = requires(Term term, Step step) { term.OfStep(step); };
template <typename Term>
concept PartsTerm = requires(Term term, int part) { term.OfParts(part, part); };
template <typename Term>
concept ChoicesTerm = requires(Term term, Step step) { term.OfChoices(step, step); };
template <typename Term>
concept LocalTerm = StepTerm<Term> || PartsTerm<Term> || ChoicesTerm<Term>;

struct TermSet {
  // One bit for each term in AllTerms.
  uint64_t bits = 0;

  constexpr bool operator==(const TermSet&) const = default;
  constexpr TermSet operator|(TermSet other) const { return {bits | other.bits}; }
  constexpr bool Includes(TermSet other) const { return (other.bits & ~bits) == 0; }
};

// Answers questions about the types in a tuple of terms.
template <typename Tuple>
struct TermList;

template <typename... Terms>
struct TermList<std::tuple<Terms...>> {
  template <typename Term>
  static constexpr int IndexOf() {
    static_assert((std::is_same_v<Term, Terms> || ...), "add the term to AllTerms");
    int index = 0;
    for (const bool is_it : {std::is_same_v<Term, Terms>...}) {
      if (is_it) break;
      ++index;
    }
    return index;
  }
  static constexpr TermSet All() { return {(uint64_t{1} << sizeof...(Terms)) - 1}; }
  static constexpr TermSet Local() {
    return {((uint64_t{LocalTerm<Terms>} << IndexOf<Terms>()) | ...)};
  }
  static std::tuple<Terms...> Build(const TermSource& source) { return {Terms(source)...}; }
};

template <typename Term>
inline constexpr int kIndexOfTerm = TermList<AllTerms>::IndexOf<Term>();

// The set of the terms named.
template <typename... Terms>
inline constexpr TermSet kTerms = {((uint64_t{1} << kIndexOfTerm<Terms>) | ...)};

inline constexpr TermSet kAllTerms = TermList<AllTerms>::All();
inline constexpr TermSet kLocalTerms = TermList<AllTerms>::Local();

}  // namespace rejig

#endif  // REJIG_ENGINE_PRICING_TERM_SET_H_
