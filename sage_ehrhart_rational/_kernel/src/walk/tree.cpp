#include "walk/tree.hpp"

#include <algorithm>
#include <type_traits>

#include "costs.hpp"
#include "runtime/call.hpp"

namespace ehrhart {
namespace {

// With more rows than this for each column, a dictionary of long entries is screened.
constexpr int kScreenedRowsPerColumn = 4;

}  // namespace

Rows::Rows(const Fan& source)
    : fan(source), dim(source.dim), count(source.rows.size()), root_positions(count, -1) {
    entries.reserve(size_t(count) * (dim + 2));
    for (const Numbers& row : fan.rows) {
        Call::tick(20 * row.size());
        if (int(row.size()) != dim + 2) throw std::invalid_argument("a row has the wrong length");
        for (const Number& entry : row) entries.push_back(to_big(entry));
        sides.push_back(entries.back() < 0 ? -1 : 1);
    }
    for (size_t t = 0; t < fan.root.size(); ++t) root_positions.at(fan.root[t]) = t;
}

Cell cell_of(std::vector<int> columns, const Step* step) {
    if (step) columns[step->column] = step->label;
    std::sort(columns.begin(), columns.end());
    return columns;
}

template <class T>
int perturbed_sign(const Rows& rows, const Dictionary<T>& dictionary, const T* row, int label) {
    const int dim = dictionary.dim;
    if (row[dim] != 0) return sign(row[dim]);
    if (row[dim + 1] != 0) return sign(row[dim + 1]);
    int least = label, result = rows.sides[label];
    for (int c = 0; c < dim; ++c) {
        if (row[c] == 0 || dictionary.columns[c] > least) continue;
        least = dictionary.columns[c], result = -rows.sides[least] * sign(row[c]);
    }
    return result;
}

template <class T>
Tree<T>::Tree(const Rows& rows) : rows_(rows) {
    if (int(rows.fan.root.size()) != rows.dim) throw std::invalid_argument("the fan has no root");
    if (std::is_same_v<T, Big> && rows.count > kScreenedRowsPerColumn * (rows.dim + 2)) {
        screen_.emplace(rows.entries, rows.dim);
    }
    build_root();
    if (!screen_) return;
    std::vector<Step> steps;
    find_children(root_, steps);
    ties_ = unscreened_;
}

template <class T>
void Tree<T>::build_root() {
    const int dim = rows_.dim;
    const Cell& root = rows_.fan.root;
    Dictionary<T> all;
    all.reset(dim);
    for (int j : root) all.append(j, rows_[j]);
    for (int j = 0; j < rows_.count; ++j) {
        if ((rows_.root_positions[j] >= 0) == bool(screen_)) all.append(j, rows_[j]);
    }
    // Each of the first rows turns into that of a coordinate.
    std::vector<int> positions(dim);
    for (int t = 0; t < dim; ++t) {
        int c = 0;
        while (c < dim && (all.columns[c] >= 0 || all.row(t)[c] == 0)) ++c;
        if (c == dim) throw std::invalid_argument("the root's vectors must be independent");
        positions[c] = t;
        all.pivot(all, c, root[t], all.row(t), t);
    }
    root_.reset(dim);
    root_.columns = all.columns, root_.index = all.index;
    const auto keep = [&](int i) { root_.append_copy(all.labels[i], all.row(i)); };
    if (screen_) std::for_each(positions.begin(), positions.end(), keep);
    for (int i = dim; i < all.rows(); ++i) keep(i);
    if (!screen_) {
        root_.candidates = root_.rows();
        for (int i : rows_.fan.coordinates) keep(positions.at(i));
    }
    std::vector<Big> objective(dim + 2);
    std::fill_n(objective.begin(), dim, to_big(root_.index));
    root_.append(Dictionary<T>::kObjective, objective.data());
}

template <class T>
const T* Tree<T>::screened_row(const Dictionary<T>& dictionary, int label,
                               std::vector<T>& buffer) const {
    if constexpr (std::is_same_v<T, Big>) {
        const int dim = rows_.dim;
        const Big* row = rows_[label];
        Call::tick(effort(dictionary.index) * dim * dim);
        buffer.resize(dim + 2);
        for (int c = 0; c < dim + 2; ++c) {
            buffer[c] = 0;
            if (c >= dim) add_product(buffer[c], row[c], dictionary.index);
            for (int i = 0; i < dim; ++i) add_product(buffer[c], row[i], dictionary.row(i)[c]);
        }
    }
    return buffer.data();
}

template <class T>
void Tree<T>::move(Dictionary<T>& result, const Cell& cell) {
    const int dim = rows_.dim;
    if (int(cell.size()) != dim) throw std::invalid_argument("a cell has the wrong size");
    result = root_;
    const auto stays = [&](int label) {
        return std::binary_search(cell.begin(), cell.end(), label);
    };
    for (int label : cell) {
        if (rows_.root_positions.at(label) >= 0) continue;
        int position = -1;
        if (!screen_) {
            const auto& labels = result.labels;
            position = std::find(labels.begin(), labels.end(), label) - labels.begin();
            if (position == result.rows()) throw std::invalid_argument("a cell repeats a row");
        }
        const T* row = screen_ ? screened_row(result, label, trial_) : result.row(position);
        int c = 0;
        while (c < dim && (row[c] == 0 || stays(result.columns[c]))) ++c;
        if (c == dim) throw std::invalid_argument("a cell's vectors must be independent");
        result.pivot(result, c, label, row, position);
    }
}

// Whether `row` reaches 0 before `other` does, as the slack of `column` grows. Both fall.
template <class T>
inline bool Tree<T>::blocks_sooner(const Dictionary<T>& dictionary, int column, const T* row,
                                   int label, const T* other, int other_label) const {
    const int dim = dictionary.dim;
    // The sign of row[c] / -row[column] - other[c] / -other[column].
    const auto difference = [&](int c) {
        return compare_products(other[c], row[column], row[c], other[column]);
    };
    int result = difference(dim);
    if (result == 0) result = difference(dim + 1);
    if (result != 0) return result < 0;
    int least = std::min(label, other_label);
    result = least == label ? rows_.sides[label] : -rows_.sides[other_label];
    for (int c = 0; c < dim; ++c) {
        if (dictionary.columns[c] > least) continue;
        if (const int s = difference(c)) {
            least = dictionary.columns[c], result = -rows_.sides[least] * s;
        }
    }
    return result < 0;
}

// Whether the edge back is the steepest, once `label` has entered at `column`. The new objective
// has -objective[column] there, and (objective[column] row[c] - objective[c] row[column]) / index
// at c.
template <class T>
inline bool Tree<T>::is_parent(const Dictionary<T>& dictionary, int column, const T* row,
                               int label) const {
    const T* objective = dictionary.objective();
    for (int c = 0; c < dictionary.dim; ++c) {
        int excess;
        if constexpr (std::is_same_v<T, Small>) {
            // Each product is below 2^63 in size, but their difference need not be.
            const Word left = objective[column] * (Word(row[c]) + dictionary.index);
            const Word right = Word(objective[c]) * row[column];
            excess = (left > right) - (left < right);
        } else {
            excess = compare_products(objective[column], row[c] + dictionary.index, objective[c],
                                      row[column]);
        }
        if (excess < (dictionary.columns[c] < label)) return false;
    }
    return true;
}

// The step along the edge of `column`. Its row is left in `best`, which is null for a ray.
template <class T>
Step Tree<T>::ratio_test(const Dictionary<T>& dictionary, int column, const T*& best) {
    Step step{column, -1, -1};
    best = nullptr;
    const auto is_better = [&](const T* row, int label) {
        return row[column] < 0 &&
               (!best || blocks_sooner(dictionary, column, row, label, best, step.label));
    };
    for (int i = 0; i < dictionary.candidates; ++i) {
        if (!is_better(dictionary.row(i), dictionary.labels[i])) continue;
        best = dictionary.row(i), step.label = dictionary.labels[i], step.position = i;
    }
    if constexpr (std::is_same_v<T, Big>) {
        Call::tick(effort(dictionary.index) * (dictionary.candidates + dictionary.dim));
        if (!screen_) return step;
        const auto& columns = dictionary.columns;
        for (int label : screen_->blockers(dictionary, column)) {
            if (std::find(columns.begin(), columns.end(), label) != columns.end()) continue;
            ++unscreened_;
            if (!is_better(screened_row(dictionary, label, trial_), label)) continue;
            best_.swap(trial_);
            best = best_.data(), step.label = label;
        }
    }
    return step;
}

template <class T>
void Tree<T>::find_children(const Dictionary<T>& dictionary, std::vector<Step>& steps) {
    steps.clear();
    blockers_.resize(dictionary.width);
    bool known = false;
    if constexpr (std::is_same_v<T, Small>) {
        known = find_blockers(dictionary.entries.data(), dictionary.candidates, dictionary.width,
                              dictionary.dim, blockers_.data());
    } else if (screen_) {
        screen_->set_vertex(dictionary);
    }
    for (int column = 0; column < dictionary.dim; ++column) {
        const int position = known ? blockers_[column] : kTiedBlockers;
        if (dictionary.objective()[column] <= 0 || position == kNoBlocker) continue;
        const T* best = position < 0 ? nullptr : dictionary.row(position);
        const Step step = best ? Step{column, dictionary.labels[position], position}
                               : ratio_test(dictionary, column, best);
        if (best && is_parent(dictionary, column, best, step.label)) steps.push_back(step);
    }
}

template <class T>
Step Tree<T>::edge(const Dictionary<T>& dictionary, int column) {
    if constexpr (std::is_same_v<T, Big>) {
        if (screen_) screen_->set_vertex(dictionary);
    }
    const T* best;
    return ratio_test(dictionary, column, best);
}

template <class T>
void Tree<T>::descend(Dictionary<T>& child, const Dictionary<T>& parent, const Step& step) {
    const T* row = screen_ ? screened_row(parent, step.label, trial_) : parent.row(step.position);
    child.pivot(parent, step.column, step.label, row, step.position);
}

template <class T>
double Tree<T>::nanoseconds() const {
    const double entries = root_.entries.size();
    if constexpr (std::is_same_v<T, Small>) {
        return costs::kCell + costs::kSmallEntry * entries;
    } else {
        const double screened = screen_ ? rows_.count * (rows_.dim + 1.0) * rows_.dim : 0;
        const double words = std::max(mpz_size(root_.index.get_mpz_t()), size_t(1));
        // An entry of a pivot has three products, and one of a row that passes the screen has dim.
        const double products = (screen_ ? 2 : 1) * entries + ties_ * rows_.dim * rows_.dim / 3.0;
        return costs::kCell + costs::kLaneEntry * screened +
               products * (costs::kBigEntry + costs::kLongProduct * std::pow(words, 1.6));
    }
}

template class Tree<Small>;
template class Tree<Big>;
template int perturbed_sign(const Rows&, const Dictionary<Small>&, const Small*, int);
template int perturbed_sign(const Rows&, const Dictionary<Big>&, const Big*, int);

}  // namespace ehrhart
