// The size of the tree from a few of its cells, by stratified sampling (P. C. Chen, SIAM J. Comput.
// 21, 1992). The cells of one level that have equally many children and equally many rising edges
// form a stratum, and a few of them stand for all.
// Plain random descents would miss the rare cells with huge subtrees. So can this sample, and a
// second estimate, which does not use the tree, checks it.
#include <algorithm>
#include <numeric>

#include "runtime/call.hpp"
#include "walk/surveyor.hpp"

namespace ehrhart {
namespace {

// The first sample has so many cells for each stratum. Its levels look at so many children at
// least, and otherwise at as many as fit this time. Each further sample is so many times larger.
constexpr size_t kPerStratum = 3, kGrowth = 4;
constexpr double kLeastChildren = 8, kLevelNanoseconds = 2e6;
// A walk of this length is beyond all hope, and the estimate stops there.
constexpr double kEndlessNanoseconds = 1e18;
// The samples may take this part of the walk, or this long, and so may the second estimate.
constexpr double kShare = 0.03, kLeastNanoseconds = 4e6;
// With fewer steps for each edge of a face than the least, the second estimate tells nothing.
constexpr double kLeastRounds = 12, kSureRounds = 50, kMostRounds = 400;
// The two disagree from this factor on. A sure second one then lowers the first by as much.
constexpr double kClearMiss = 4;
// Without it, a sample is trusted with so many cells for each that it has seen, unless those
// are few.
constexpr double kTrustedMass = 300, kFewCells = 100;

// A fixed sequence in [0, 1) that looks random. It steers the sample, on which no value depends.
class Spread {
  public:
    double next() {
        state_ = state_ * 6364136223846793005u + 1442695040888963407u;
        return (state_ >> 11) * 0x1p-53;
    }

  private:
    std::uint64_t state_ = 1;
};

// The cells are the vertices of a simple polyhedron, so a random walk on the edges of any face
// visits all its vertices equally often. It shows which part of them lies on one facet, and goes on
// in that facet. The product of these parts is one over the number of cells (M. Jerrum, L. Valiant
// and V. Vazirani, Theoret. Comput. Sci. 43, 1986).
template <class T>
class FaceChain {
  public:
    FaceChain(const Rows& rows, Tree<T>& tree) : tree_(tree), visits_(rows.count), free_(rows.dim) {
        tree_.move(cell_, rows.fan.root);
        std::iota(free_.begin(), free_.end(), 0);
    }

    // Each face gets so many steps for each edge at a vertex.
    double cells(double rounds) {
        double cells = 1;
        for (int stages = 2 * free_.size(); stages-- && !free_.empty();) {
            const int steps = rounds * free_.size();
            stroll(steps / 4);
            const int facet = std::max_element(visits_.begin(), visits_.end()) - visits_.begin();
            stroll(steps);
            const auto holds = [&](int column) { return cell_.columns[column] == facet; };
            auto column = free_.end();
            for (int left = steps; left--; step()) {
                if ((column = std::find_if(free_.begin(), free_.end(), holds)) != free_.end())
                    break;
            }
            if (column == free_.end()) continue;
            cells *= (steps + 1.0) / (visits_[facet] + 1);
            free_.erase(column);
        }
        return cells;
    }

  private:
    void step() {
        Call::tick(cell_.entries.size());
        const Step step = tree_.edge(cell_, free_[spread_.next() * free_.size()]);
        if (step.label < 0) return;
        try {
            tree_.descend(next_, cell_, step);
            std::swap(cell_, next_);
        } catch (const Overflow&) {  // such cells go uncounted
        }
    }

    void stroll(int steps) {
        std::fill(visits_.begin(), visits_.end(), 0);
        while (steps--) {
            step();
            for (int column : free_) ++visits_[cell_.columns[column]];
        }
    }

    Tree<T>& tree_;
    Spread spread_;
    Dictionary<T> cell_, next_;
    std::vector<int> visits_, free_;  // by row; and the columns that the face does not fix
};

template <class T>
class Sampler {
  public:
    Sampler(const Rows& rows, Tree<T>& tree, size_t scale)
        : scale_(scale), tree_(tree), surveyor_(rows), level_(1) {
        tree_.move(level_[0].dictionary, rows.fan.root);
        tree_.find_children(level_[0].dictionary, level_[0].steps);
    }

    Sample run(double most_nanoseconds) {
        const double nanoseconds = tree_.nanoseconds();
        double cones = 0;
        while (!level_.empty() && cones * nanoseconds < kEndlessNanoseconds &&
               (visited - 1) * nanoseconds < most_nanoseconds) {
            for (const Member& member : level_) {
                cones += member.mass;
                surveyor_.add(member.dictionary, member.mass);
            }
            descend(scale_ * std::max(kLeastChildren, kLevelNanoseconds / nanoseconds));
        }
        return {cones, !level_.empty(), surveyor_.finish(nanoseconds)};
    }

    double visited = 1;

  private:
    struct Member {
        Dictionary<T> dictionary;
        std::vector<Step> steps;
        double mass = 1;  // the number of cells that it stands for
    };

    using Stratum = std::vector<Member>;

    void descend(double most) {
        std::map<std::pair<size_t, int>, Stratum> strata;
        Member child;
        for (const Member& parent : level_) {
            const size_t size = parent.steps.size();
            const size_t count = std::min<size_t>(size, std::ceil(most / level_.size()));
            const double start = spread_.next();
            for (size_t i = 0; i < count; ++i) {
                const Step& step = parent.steps[size_t((i + start) * size / count) % size];
                tree_.descend(child.dictionary, parent.dictionary, step);
                tree_.find_children(child.dictionary, child.steps);
                ++visited;
                child.mass = parent.mass * size / count;
                const T* objective = child.dictionary.objective();
                const int rising = std::count_if(objective, objective + child.dictionary.dim,
                                                 [](const T& x) { return x > 0; });
                offer(strata[{child.steps.size(), rising}], child);
            }
        }
        level_.clear();
        for (auto& [key, stratum] : strata) {
            for (Member& member : stratum) level_.push_back(std::move(member));
        }
    }

    // The child shares the place of the lightest member. Either keeps it, by the odds of its mass.
    void offer(Stratum& members, Member& child) {
        if (members.size() < scale_ * kPerStratum) return members.push_back(child);
        Member& lightest = *std::min_element(members.begin(), members.end(),
                                             [](auto& a, auto& b) { return a.mass < b.mass; });
        const double mass = lightest.mass + child.mass;
        if (spread_.next() * mass < child.mass) std::swap(lightest, child);
        lightest.mass = mass;
    }

    const size_t scale_;
    Tree<T>& tree_;
    Surveyor surveyor_;
    Spread spread_;
    std::vector<Member> level_;
};

template <class T>
Sample checked_sample(const Rows& rows, double most_nanoseconds) {
    Tree<T> tree(rows);
    Sample result;
    const double step = tree.nanoseconds();
    const auto budget = [&](double cones) {  // in steps
        return std::min(std::max(kShare * cones * step, kLeastNanoseconds), most_nanoseconds) /
               step;
    };
    double visited = 0;
    for (size_t scale = 1;
         scale == 1 || kGrowth * visited < std::min(budget(result.cones), result.cones);
         scale *= kGrowth) {
        try {
            Sampler<T> sampler(rows, tree, scale);
            Sample larger = sampler.run(most_nanoseconds);
            if (scale > 1 && (larger.is_least || sampler.visited < 2 * visited)) break;
            result = std::move(larger), visited = sampler.visited;
        } catch (const Overflow&) {
            if (scale == 1) throw;
            break;
        }
    }
    const auto rounds = [&](double cones) {
        return std::min(budget(cones) / (rows.dim * rows.dim), kMostRounds);
    };
    const double first = rounds(result.cones);
    if (first < kLeastRounds) {
        result.is_least |= result.cones > (visited < kFewCells ? 2 : kTrustedMass) * visited;
        return result;
    }
    // Each of the dim factors has a relative error of about 1 / sqrt(rounds).
    const auto error = [&](double rounds) { return std::exp(std::sqrt(rows.dim / rounds)); };
    const double other = FaceChain<T>(rows, tree).cells(first);
    if (other < result.cones / kClearMiss) {
        if (first > kSureRounds) result.cones /= kClearMiss;
    } else if (other > kClearMiss * result.cones) {
        const double second = std::max(first, rounds(other));
        const double least =
            (second > first ? FaceChain<T>(rows, tree).cells(second) : other) / error(second);
        if (least > 2 * result.cones) result.cones = least, result.is_least = true;
    }
    return result;
}

}  // namespace

Sample sample(const Fan& fan, double seconds, Stop stop) {
    const Call call(stop);
    const Rows rows(fan);
    try {
        return checked_sample<Small>(rows, seconds * 1e9);
    } catch (const Overflow&) {
        return checked_sample<Big>(rows, seconds * 1e9);
    }
}

}  // namespace ehrhart
