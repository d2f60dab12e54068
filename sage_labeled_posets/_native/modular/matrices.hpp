// Determinants and Pfaffians of matrices of cells. A pivot may be 0 for one prime alone, so rows are never
// swapped: in the lanes that need it, a later row is added to the pivot's.
#pragma once

#include <array>

#include "modular/lanes.hpp"

namespace slp {

class Matrix {
public:
    using Cell = std::array<u32, MAX_WIDTH>;

    Matrix(const Lanes& lanes, const Moduli& moduli, u32* cells, size_t size)
        : lanes_(lanes), moduli_(moduli), cells_(cells), size_(size), width_(lanes.width) {}

    u32* operator()(size_t i, size_t j) const { return cells_ + (i * size_ + j) * width_; }

    Cell negated(const u32* cell) const {
        Cell result{};
        for (size_t lane = 0; lane < width_; ++lane) result[lane] = cell[lane] ? moduli_.prime[lane] - cell[lane] : 0;
        return result;
    }

    // Both destroy the matrix.
    Cell determinant(Worker& worker) const {
        const Matrix& a = *this;
        Cell result = one();
        for (size_t k = 0; k < size_; ++k) {
            for (size_t i = k + 1; i < size_ && has_zero(a(k, k)); ++i) add(a(k, k), a(i, k), size_ - k, ones_where_zero(a(k, k)));
            result = times(result.data(), a(k, k));
            if (k + 1 == size_) break;
            const Cell scale = negated(inverse(a(k, k)).data());
            for (size_t i = k + 1; i < size_; ++i)
                if (!is_zero(a(i, k))) add(a(i, k + 1), a(k, k + 1), size_ - k - 1, times(scale.data(), a(i, k)));
            worker.tick(size_ * size_);
        }
        return result;
    }

    // Reads only the entries above the diagonal.
    Cell pfaffian(Worker& worker) const {
        const Matrix& a = *this;
        Cell result = one();
        for (size_t k = 0; k < size_; k += 2) {
            for (size_t j = k + 2; j < size_ && has_zero(a(k, k + 1)); ++j) {  // adds row and column j to k + 1
                const Cell where = ones_where_zero(a(k, k + 1));
                add(a(k, k + 1), a(k, j), 1, where);
                for (size_t i = k + 2; i < j; ++i) add(a(k + 1, i), a(i, j), 1, negated(where.data()));
                add(a(k + 1, j + 1), a(j, j + 1), size_ - j - 1, where);
            }
            result = times(result.data(), a(k, k + 1));
            const Cell scale = inverse(a(k, k + 1));
            for (size_t i = k + 2; i + 1 < size_; ++i) {
                add(a(i, i + 1), a(k, i + 1), size_ - i - 1, times(scale.data(), a(k + 1, i)));
                add(a(i, i + 1), a(k + 1, i + 1), size_ - i - 1, negated(times(scale.data(), a(k, i)).data()));
            }
            worker.tick(size_ * size_);
        }
        return result;
    }

private:
    bool has_zero(const u32* cell) const { return std::count(cell, cell + width_, 0u) > 0; }
    bool is_zero(const u32* cell) const { return std::all_of(cell, cell + width_, [](u32 lane) { return !lane; }); }

    void add(u32* to, const u32* from, size_t count, const Cell& weight) const {
        lanes_.add_multiple(to, from, count, weight.data(), moduli_);
    }

    Cell one() const {
        Cell cell;
        std::copy_n(moduli_.one, MAX_WIDTH, cell.begin());
        return cell;
    }

    Cell ones_where_zero(const u32* cell) const {
        Cell result{};
        for (size_t lane = 0; lane < width_; ++lane) result[lane] = cell[lane] ? 0 : moduli_.one[lane];
        return result;
    }

    Cell times(const u32* a, const u32* b) const {
        Cell result{};
        lanes_.multiply(result.data(), a, b, 1, moduli_);
        return result;
    }

    // By Fermat's theorem, so 0 gives 0.
    Cell inverse(const u32* cell) const {
        Cell result = one(), square{}, factor{};
        std::copy_n(cell, width_, square.begin());
        for (int place = 0; place < 31; ++place) {
            for (size_t lane = 0; lane < MAX_WIDTH; ++lane)
                factor[lane] = ((moduli_.prime[lane] - 2) >> place) & 1 ? square[lane] : moduli_.one[lane];
            lanes_.multiply(result.data(), result.data(), factor.data(), 1, moduli_);
            lanes_.multiply(square.data(), square.data(), square.data(), 1, moduli_);
        }
        return result;
    }

    const Lanes& lanes_;
    const Moduli& moduli_;
    u32* const cells_;
    const size_t size_, width_;
};

}  // namespace slp
