// The kernel's fitted costs, in nanoseconds on one core with AVX2 unless a line says otherwise.
// They steer choices and estimates, and never affect a result. `make bench BENCH=costs` prints each
// beside its measured value.
//
// A cone has k facets. A cost "a vector" is paid for each vector of primes and each direction.
#pragma once

namespace ehrhart::costs {

// Other instruction sets: one vector, as a multiple of one of AVX2.
constexpr double kAvx512Vector = 1.5;
constexpr double kPortableVector = 1;
constexpr double kAvx512Narrow = 0.6;  // the same for a leaf's moments
constexpr double kPortableNarrow = 4;

// Steps that many methods take.
constexpr double kLaneEntry = 0.2;    // an entry in a loop that is vectorised over a row
constexpr double kLaneProduct = 1.1;  // a product of residues, a vector
constexpr double kWordStep = 10;      // a step in words, with a division or a branch
constexpr double kBigEntry = 90;      // a step in GMP's integers
constexpr double kLongProduct = 8;    // more for such a step, times its words^1.6

// One face, apart from its sum.
constexpr double kFace = 950;
constexpr double kCone = 7500;  // more if it is decomposed

// A Dedekind sum.
constexpr double kDedekindBit = 16;           // each bit of the index
constexpr double kDedekindBitPair = 0.00065;  // each pair of bits

// One cone of a decomposition.
constexpr double kSplit = 1300;        // splitting it
constexpr double kSplitStep = 21;      // more for each of k^3
constexpr double kFixedSplitStep = 7;  // in place of both, in the dimensions 3 to 5
constexpr double kFormEntry = 2;       // following the direction, for each of k^2, a vector
constexpr double kTerm = 5;            // each term of a leaf's or a class's series, a vector
constexpr double kClassSetUp = 4;      // the table of a leaf's classes, as a number of classes

// A leaf that is summed by its moments, for each term and shift. The terms are its monomials and
// some more.
constexpr double kMomentExtraTerms = 12;
constexpr double kMomentPoint = 0.018;  // each point
constexpr double kMomentLeaf = 1.6;

// One cell of the walk.
constexpr double kCell = 190;
constexpr double kSmallEntry = 0.9;    // each entry of a dictionary in machine words
constexpr double kElement = 8;         // each element of a listed group, or remembered Dedekind sum
constexpr double kFacesVector = 1200;  // setting up the sum by its faces: once, and a vector

}  // namespace ehrhart::costs
