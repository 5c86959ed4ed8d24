// The cells of a fan as a tree, by lexicographic reverse search (D. Avis and K. Fukuda, Discrete
// Comput. Geom. 8, 1992).
//
// The objective is the sum of the root's slacks. A cell's parent is one step of the simplex method
// towards the root: the least row with the most negative coefficient leaves. (With Bland's rule the
// tree is too lopsided to estimate.) The perturbation leaves no ties in the ratio test, so each
// cell has one parent, and its children can be found from the cell alone.
#pragma once

#include <optional>
#include <vector>

#include "walk.hpp"
#include "walk/dictionary.hpp"
#include "walk/screen.hpp"

namespace ehrhart {

// A fan with its entries converted.
struct Rows {
    explicit Rows(const Fan& fan);
    const Big* operator[](int j) const { return &entries[size_t(j) * (dim + 2)]; }

    const Fan& fan;
    int dim, count;
    std::vector<Big> entries;
    std::vector<int> sides;           // the sign of each e_j
    std::vector<int> root_positions;  // of each row in the root, or -1
};

// The row `label` enters at `column`. It is the dictionary's row `position`, or not there if -1.
struct Step {
    int column, label, position;
};

// The sign that the e_j give to the slack of the row `label`.
template <class T>
int perturbed_sign(const Rows&, const Dictionary<T>&, const T* row, int label);

// A dictionary holds all slacks, and the fan's coordinates. But a screened one holds only all
// coordinates and then the root's slacks, even those that are columns too.
template <class T>
class Tree {
  public:
    explicit Tree(const Rows&);

    // The dictionary of a cell.
    void move(Dictionary<T>& result, const Cell&);
    void find_children(const Dictionary<T>&, std::vector<Step>& steps);
    // The step along one edge. Its label is -1 for a ray.
    Step edge(const Dictionary<T>&, int column);
    void descend(Dictionary<T>& child, const Dictionary<T>& parent, const Step&);

    // An estimate for one cell.
    double nanoseconds() const;

  private:
    void build_root();
    const T* screened_row(const Dictionary<T>&, int label, std::vector<T>& buffer) const;
    bool blocks_sooner(const Dictionary<T>&, int column, const T* row, int label, const T* other,
                       int other_label) const;
    Step ratio_test(const Dictionary<T>&, int column, const T*& best);
    bool is_parent(const Dictionary<T>&, int column, const T* row, int label) const;

    const Rows& rows_;
    std::optional<Screen> screen_;
    size_t unscreened_ = 0, ties_ = 0;  // the rows that have passed the screen; those at the root
    Dictionary<T> root_;
    std::vector<T> best_, trial_;
    std::vector<Small> blockers_;
};

// The sorted columns, after `step` if there is one.
Cell cell_of(std::vector<int> columns, const Step* step = nullptr);

extern template class Tree<Small>;
extern template class Tree<Big>;

}  // namespace ehrhart
