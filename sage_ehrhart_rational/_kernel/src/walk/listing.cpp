// The walk that lists its cells.
#include <algorithm>
#include <numeric>

#include "costs.hpp"
#include "runtime/call.hpp"
#include "walk/traversal.hpp"

namespace ehrhart {
namespace {

class Lister : public CellVisitor {
  public:
    Lister(const Rows& rows, const std::vector<Numbers>& forms) : rows_(rows) {
        for (const Numbers& entries : forms) forms_.push_back(to_big(entries));
    }

    double visit(const Dictionary<Small>& cell) override { return add(cell); }
    double visit(const Dictionary<Big>& cell) override { return add(cell); }

    std::vector<ListedCell> cells;

  private:
    template <class T>
    double add(const Dictionary<T>& cell) {
        std::vector<int> sorted(cell.dim);
        std::iota(sorted.begin(), sorted.end(), 0);
        std::sort(sorted.begin(), sorted.end(),
                  [&](int a, int b) { return cell.columns[a] < cell.columns[b]; });
        cells.push_back({cell_of(cell.columns), to_number(to_big(cell.index)), {}});
        for (const std::vector<Big>& entries : forms_) {
            const std::vector<Big> x = exact_direction(rows_, cell, entries);
            Numbers& direction = cells.back().directions.emplace_back();
            for (int c : sorted) direction.push_back(to_number(x[c]));
        }
        return costs::kCell + costs::kBigEntry * cell.dim * cell.dim * forms_.size();
    }

    const Rows& rows_;
    std::vector<std::vector<Big>> forms_;
};

}  // namespace

CellList list_cells(const Fan& fan, const std::vector<Numbers>& forms, const Share& share,
                    Stop stop) {
    const Call call(stop);
    const Rows rows(fan);
    Lister lister(rows, forms);
    Traversal traversal = traverse(rows, share, lister);
    return {std::move(lister.cells), std::move(traversal.left)};
}

}  // namespace ehrhart
