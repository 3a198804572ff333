#ifndef REJIG_ENGINE_METHODS_MEMETIC_H_
#define REJIG_ENGINE_METHODS_MEMETIC_H_

#include "engine/methods/ancestry.h"
#include "engine/methods/method_run.h"
#include "engine/parameters/method_settings.h"

// Wu and Hu's memetic algorithm. A gene is a whole Step, so choices are inherited with their parts.

namespace rejig::methods {

void RunMemetic(const MethodSettings& settings, MethodRun& run);

// Positions [begin, end).
struct Block {
  int begin = 0;
  int end = 0;
};

// The child has the donor's block. Outside it, a parent's gene that the block repeats gives way to
// the one that the block displaced.
Sequence PartiallyMatchedCrossover(const Sequence& parent, const Sequence& donor, Block block);

// Moves the gene at `later` to just behind the one at `earlier`.
void InsertBehind(Sequence& genes, int earlier, int later);

// The in-order traversal of the binary tree in which each gene in turn goes left of those that it
// must precede, and right of all others. It keeps every precedence.
Sequence InOrderTraversal(Sequence genes, const Rules& rules, const Ancestry& ancestry);

// A block of random length that tends to begin where neighbours are unlike in direction and tool.
Block DrawBlock(const Sequence& genes, Random& random);

// The child has the parent's block. The parts before the block, and those behind it, are each
// arranged as in `other`, so any precedence that both parents keep is kept.
Sequence BlockCrossover(const Sequence& parent, const Sequence& other, Block block);

// Pulls a gene forward to a random cut, past genes that it need not follow.
void UnconstrainedMutation(Sequence& genes, const Rules& rules, Random& random);

}  // namespace rejig::methods

#endif  // REJIG_ENGINE_METHODS_MEMETIC_H_
