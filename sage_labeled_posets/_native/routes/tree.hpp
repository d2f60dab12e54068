// Omega of a forest, by prefix and suffix sums.
//
// The forest comes as a program for a stack of vectors, with one instruction for each element, its
// children first. Entry i of an element's vector counts the maps on its subtree that give it the value i.
#pragma once

#include "modular/lanes.hpp"

namespace slp {

enum TreeFlag : u8 {
    LEAF = 1,        // push a vector of ones first
    FROM_ABOVE = 2,  // the element lies above its parent: take suffix sums, and not prefix sums
    STRICT = 4,      // leave each entry out of its own sum
    MERGE = 8,       // afterwards, multiply the vector into the one under it
};

// Row i of `out` is Omega(least + i), up to Omega(most). If no element lies above its parent, the
// entries do not depend on m, and one run gives them all.
inline void count_tree_maps(Control& control, const std::vector<u8>& program, const std::vector<u32>& primes,
                            size_t least, size_t most, Residues& out) {
    size_t depth = 0, deepest = 1;
    bool rooted = true;
    for (u8 flags : program) {
        deepest = std::max(deepest, depth += bool(flags & LEAF));
        depth -= bool(flags & MERGE);
        rooted &= !(flags & FROM_ABOVE);
    }
    const size_t columns = primes.size(), rows = most - least + 1, runs = rooted ? 1 : rows;
    const Lanes& lanes = choose_lanes(control, columns, control.threads * (deepest + 1) * most);
    const size_t width = lanes.width, groups = (columns + width - 1) / width, stride = most * width;
    const size_t threads =
        std::min<size_t>({control.threads, groups * runs, 1 + size_t(1e-6 * groups * runs * most * program.size())});
    Buffer stacks(control, threads * (deepest + 1) * stride);
    out.resize(rows * columns);

    std::atomic<size_t> next{0};
    parallel(control, threads, [&](Worker& worker) {
        u32* const ones = stacks.data() + worker.id * (deepest + 1) * stride;
        for (size_t ticket; (ticket = next++) < groups * runs;) {
            const size_t first = ticket / runs * width, m = most - ticket % runs;
            const Moduli moduli(primes, first);
            for (size_t i = 0; i < m; ++i) std::copy_n(moduli.one, width, ones + i * width);
            u32* top = ones;
            for (u8 flags : program) {
                if (flags & LEAF) std::copy_n(ones, m * width, top += stride);
                u32 total[MAX_WIDTH] = {};
                const bool down = flags & FROM_ABOVE;
                lanes.accumulate(top + (down ? (m - 1) * width : 0), m, down ? -1 : 1, !(flags & STRICT), total, moduli);
                if (flags & MERGE) {
                    top -= stride;
                    lanes.multiply(top, top, top + stride, m, moduli);
                }
                worker.tick(m);
            }
            for (size_t value = rooted ? least : m; value <= m; ++value)
                for (size_t lane = 0; lane < std::min(width, columns - first); ++lane)
                    out[(value - least) * columns + first + lane] =
                        moduli.from_montgomery(top[(value - 1) * width + lane], lane);
            worker.report(double(ticket + 1) / (groups * runs));
        }
    });
}

}  // namespace slp
