#include "walk/cell_sum.hpp"

#include "arithmetic/chinese.hpp"
#include "arithmetic/modular.hpp"
#include "runtime/call.hpp"
#include "walk/simplex_sum.hpp"
#include "walk/vertex_plan.hpp"

namespace ehrhart {
namespace {

// An estimate stops looking at cells once they have cost about this many nanoseconds each.
constexpr double kCostlyCell = 1e5;
constexpr int kCostlyCellsSeen = 4;

std::unique_ptr<CellSum> make_sum(const WalkJob& job, const Rows& rows) {
    if (job.simplices) return std::make_unique<SimplexSum>(rows, shape_of(job), &job);
    [[maybe_unused]] const std::string name = choose_backend(job.backend, job.primes.size());
#ifdef __x86_64__
    if (name == "avx512") return avx512_vertex_sum(job, rows);
    if (name == "avx2") return avx2_vertex_sum(job, rows);
#endif
    return portable_vertex_sum(job, rows);
}

void check(const WalkJob& job) {
    check_primes(job.primes);
    if (job.fan.dim < 1 + job.simplices || job.codim < 0 || job.codim > job.degree ||
        job.degree < job.fan.dim - job.simplices) {
        throw std::invalid_argument("the dimension, the degree or the codimension is out of range");
    }
    if (job.unity < 1 || job.roots.size() != job.primes.size()) {
        throw std::invalid_argument("each prime needs a root of unity");
    }
}

class Estimator : public CellVisitor {
  public:
    Estimator(const Rows& rows, const WalkShape& shape) {
        if (shape.simplices) {
            simplices_.emplace(rows, shape, nullptr);
        } else {
            vertices_.emplace(rows, shape, nullptr);
        }
    }

    double visit(const Dictionary<Small>& cell) override { return add(cell); }
    double visit(const Dictionary<Big>& cell) override { return add(cell); }
    double mean() const { return total_ / std::max(count_, 1); }

  private:
    template <class T>
    double add(const Dictionary<T>& cell) {
        if (costly_ == kCostlyCellsSeen) return 0;
        const double cost = simplices_ ? simplices_->visit(cell) : vertices_->assign(cell);
        total_ += cost, ++count_, costly_ += cost > kCostlyCell && cell.index >= kListedIndexLimit;
        return cost;
    }

    std::optional<SimplexSum> simplices_;
    std::optional<VertexPlan> vertices_;
    double total_ = 0;
    int count_ = 0, costly_ = 0;
};

}  // namespace

WalkShape shape_of(const WalkJob& job) {
    WalkShape shape;
    shape.simplices = job.simplices, shape.periodic = job.periodic, shape.codim = job.codim;
    shape.integral = job.placement.translation.empty() && to_big(job.placement.denominator) == 1;
    shape.primes = job.primes.size(), shape.summands = 0, shape.unity = job.unity;
    shape.forms = std::max<size_t>(job.forms.size(), 1), shape.roundings = job.roundings.size();
    for (const Form& form : job.forms) shape.summands += form.summands.size();
    return shape;
}

WalkSum sum_cells(const WalkJob& job, const Share& share, Stop stop) {
    const Call call(stop);
    check(job);
    const Rows rows(job.fan);
    WalkSum result;
    try {
        const std::unique_ptr<CellSum> sum = make_sum(job, rows);
        Traversal traversal = traverse(rows, share, *sum);
        sum->finish(result);
        result.cones = traversal.cones, result.left = std::move(traversal.left);
    } catch (const UnluckyPrime& error) {
        result = {}, result.unlucky = error.prime;
    }
    return result;
}

double estimate_cells(const Fan& fan, const std::vector<Cell>& cells, const WalkShape& shape,
                      Stop stop) {
    const Call call(stop);
    const Rows rows(fan);
    Estimator estimator(rows, shape);
    visit_cells(rows, cells, estimator);
    return estimator.mean() * 1e-9;
}

}  // namespace ehrhart
