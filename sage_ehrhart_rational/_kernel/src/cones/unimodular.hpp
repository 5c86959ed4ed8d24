// The decomposition of a cone down to unimodular cones, listed in the root's coordinates.
#pragma once

#include <vector>

#include "cones/cone.hpp"

namespace ehrhart {

struct SignedCone {
    int sign;
    std::vector<Big> rays, normals;  // inverse matrices, by rows
};

std::vector<SignedCone> list_unimodular_cones(const Cone&);

// A forecast of the binary logarithm of that list's length.
double log2_unimodular_count(const Cone&);

}  // namespace ehrhart
