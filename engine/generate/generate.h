#ifndef REJIG_ENGINE_GENERATE_GENERATE_H_
#define REJIG_ENGINE_GENERATE_GENERATE_H_

#include <cstdint>

#include "rejig/v1/product.pb.h"

// Made-up products for tests, benchmarks and simulations. The same arguments give the same product,
// and every one has a valid plan. Parts are p0, p1, ...; resources are tool-0, fix-0, ...

namespace rejig {

// A solid cut into boxes, whose obstructions and connections follow from where they lie.
v1::Product GenerateBlocks(int parts, uint64_t seed);

// A layered precedence graph, like those of line balancing, with tools, directions and fixtures.
v1::Product GenerateGraph(int parts, uint64_t seed);

// Every rule and every cost at once, for comparing with exhaustive search.
v1::Product GenerateMixed(int parts, uint64_t seed);

// A product whose only costs are random changeovers. Each pair of parts has precedence with the
// given probability.
v1::Product GenerateSequencing(int parts, double precedence, uint64_t seed);

// Gives a bare precedence graph random tools, directions, fixtures and connections. Durations that
// it has are kept.
void Equip(v1::Product& product, uint64_t seed);

}  // namespace rejig

#endif  // REJIG_ENGINE_GENERATE_GENERATE_H_
