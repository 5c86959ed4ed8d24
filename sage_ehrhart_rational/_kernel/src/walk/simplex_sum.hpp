// The CellSum of the simplices of a triangulation.
#pragma once

#include "walk/cell_sum.hpp"
#include "walk/face_method.hpp"
#include "walk/numerators.hpp"
#include "walk/simplex_facets.hpp"

namespace ehrhart {

class SimplexSum : public CellSum {
  public:
    // Without a job there are only estimates.
    SimplexSum(const Rows&, const WalkShape&, const WalkJob* job);

    double visit(const Dictionary<Small>& cell) override { return add(cell); }
    double visit(const Dictionary<Big>& cell) override { return add(cell); }
    void finish(WalkSum&) override;

  private:
    template <class T>
    double add(const Dictionary<T>&);
    void set_lattice(const Big& multiple);
    void add_faces(const Big& index, const Big& product, int period);
    void set_shifts(int period);

    const Rows& rows_;
    const WalkShape shape_;
    const WalkJob* job_;
    const int dim_;  // of the polytope
    FaceMethod faces_;
    SeriesNumerators numerators_;
    SimplexFacets facets_;
    std::map<Big, Big> volumes_;  // the sum of the indices for each product of the q
    Tables tables_;               // times (dim - codimension)!
};

}  // namespace ehrhart
