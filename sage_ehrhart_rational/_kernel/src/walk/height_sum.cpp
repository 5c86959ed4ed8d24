// The points over facet j form a group, whose order is the content of that facet's form.
#include <algorithm>

#include "arithmetic/hermite.hpp"
#include "costs.hpp"
#include "height_walk.hpp"
#include "runtime/call.hpp"
#include "walk/simplex_facets.hpp"

namespace ehrhart {
namespace {

constexpr Word kLimit = 1 << 24;

struct TooMany {};

class HeightVisitor : public CellVisitor {
  public:
    HeightVisitor(const Rows& rows, int most_points, HeightSum& result)
        : rows_(rows),
          size_(rows.dim),
          most_points_(most_points),
          result_(result),
          simplex_(rows, false),
          heights_(size_),
          volumes_(size_),
          on_step_(size_) {}

    double visit(const Dictionary<Small>& cell) override { return add(cell); }
    double visit(const Dictionary<Big>& cell) override { return add(cell); }

  private:
    template <class T>
    double add(const Dictionary<T>& cell) {
        simplex_.find_open(cell), simplex_.find_forms(cell);
        Word points = 0, top = 0;
        for (int c = 0; c < size_; ++c) {
            const Big& height = rows_[cell.columns[c]][size_ - 1];
            if (height < 1 || height >= kLimit) throw std::invalid_argument("a ray is too high");
            top += heights_[c] = to_word(height);
            const Big volume = gcd(simplex_.contents[c], simplex_.forms[c].back());
            if (volume > most_points_ - points) throw TooMany();
            points += volumes_[c] = to_word(volume);
        }
        std::vector<int> key = heights_;
        std::sort(key.begin(), key.end());
        std::vector<std::int64_t>& counts = result_.counts[key];
        counts.resize(top + 1);
        const Big index = to_big(cell.index);
        for (int j = 0; j < size_; ++j) {
            if (j > 0 && volumes_[j] == 1) continue;
            find_group(j, index);
            add_points(j, counts);
        }
        return size_ * (costs::kBigEntry * size_ + costs::kElement * points);
    }

    // The coordinates of the points over facet j, times its volume. Each unit vector is moved there
    // along a `step` on which the facet's form is least.
    void find_group(int j, const Big& index) {
        const Word volume = volumes_[j];
        const std::vector<Big>& form = simplex_.forms[j];
        group_.reset(size_, volume);
        if (volume == 1) return;
        std::fill(on_step_.begin(), on_step_.end(), 0);
        Big common, s, t;
        for (int i = 0; common != volume; ++i) {
            Call::tick(effort(index) * size_);
            common = extended_gcd(common, form.at(i), s, t);
            for (int c = 0; c < size_; ++c) {
                on_step_[c] *= s;
                add_product(on_step_[c], t, simplex_.forms[c][i]);
            }
        }
        for (int i = 0; order(volume) != volume; ++i) {
            if (i == size_) throw std::logic_error("a facet's group has the wrong order");
            Call::tick(effort(index) * size_);
            group_.insert([&](int c) -> const Big& {
                s = simplex_.forms[c][i] * volume;
                s -= form[i] * on_step_[c];
                divide_exactly(s, index);
                if (simplex_.open[c]) s = -s;
                return s;
            });
        }
    }

    // It is cut off above the volume.
    Word order(Word volume) {
        Word product = 1;
        for (int c = 0; c < size_ && product <= volume; ++c) product *= volume / group_.at(c, c);
        return product;
    }

    // A point counts at its first coordinate 0. The wheels of an odometer are the group's basis
    // vectors; one that starts again goes on from where it is, and so meets each class once.
    void add_points(int j, std::vector<std::int64_t>& counts) {
        const Word volume = volumes_[j];
        point_.assign(size_, 0), turns_.assign(size_, 0), lengths_.clear();
        for (int c = size_ - 1; c >= 0; --c) lengths_.push_back(volume / group_.at(c, c));
        for (;;) {
            Call::tick(10 * size_);
            if (std::find(point_.begin(), point_.end(), 0) - point_.begin() == j) {
                Word height = 0;
                for (int c = 0; c < size_; ++c)
                    height +=
                        heights_[c] * (point_[c] == 0 && simplex_.open[c] ? volume : point_[c]);
                ++counts.at(height / volume);
            }
            const int wheel = size_ - 1 - int(turn(turns_, lengths_));
            if (wheel < 0) return;
            for (int c = wheel; c < size_; ++c) {
                point_[c] += group_.at(wheel, c);
                point_[c] -= point_[c] >= volume ? volume : 0;
            }
        }
    }

    const Rows& rows_;
    const int size_, most_points_;
    HeightSum& result_;
    SimplexFacets simplex_;
    std::vector<int> heights_;
    std::vector<Word> volumes_, point_, turns_, lengths_;
    std::vector<Big> on_step_;  // the value of each form
    HermiteBasis<Word> group_{{}};
};

}  // namespace

HeightSum sum_heights(const Fan& fan, int most_points, const Share& share, Stop stop) {
    const Call call(stop);
    if (fan.dim < 2 || fan.dim >= 1 << 15 || most_points >= kLimit || share.cells.empty())
        throw std::invalid_argument("the dimension or the number of points is out of range");
    const Rows rows(fan);
    HeightSum result;
    try {
        HeightVisitor visitor(rows, most_points, result);
        Traversal traversal = traverse(rows, share, visitor);
        result.cones = traversal.cones, result.left = std::move(traversal.left);
    } catch (const TooMany&) {
        result.counts.clear(), result.too_many = true;
    }
    return result;
}

}  // namespace ehrhart
