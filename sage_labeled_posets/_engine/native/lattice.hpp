// The lattice of ideals of a poset, stored as a decision diagram.
//
// A node is a convex subset Q, and x is its least-numbered element. The ideals of Q without x are
// those of Q minus the filter of x; the ones with x are those of Q minus the ideal of x. Listing
// the first kind before the second numbers the ideals, smaller before larger, and a node's ideals
// form one block. Equal subsets share a node, so no ideal is ever stored, and the covers that add
// x are stored once for each node, relative to the start of its block.
#pragma once

#include "sets.hpp"

namespace slp {

class Lattice {
public:
    struct Node {
        u32 element;        // x, or NONE for the empty subset
        u32 without, with;  // the two nodes below
        u32 ideals;
    };

    // A node at one place in the numbering.
    struct Block {
        u32 node, start;
    };

    // Throws OverBudget as soon as it is clear that there are more than `most` ideals.
    Lattice(Control& control, u32 n, const Covers& covers, u64 most)
        : control(control), n(n), nodes_(control), pairs_(control), first_pair_(control) {
        find_nodes(covers, std::min<u64>(most, NONE - 1));
        find_pairs();
    }

    Control& control;
    const u32 n;

    Block whole() const { return {root_, 0}; }
    u32 ideals() const { return nodes_[root_].ideals; }
    size_t node_count() const { return nodes_.size(); }
    const Node& operator[](u32 node) const { return nodes_[node]; }
    Block lower_half(Block b) const { return {nodes_[b.node].without, b.start}; }
    Block upper_half(Block b) const {
        return {nodes_[b.node].with, b.start + nodes_[nodes_[b.node].without].ideals};
    }

    // The covers that add the node's element.
    const Pair* pairs(u32 node) const { return pairs_.data() + first_pair_[node]; }
    size_t pair_count(u32 node) const { return first_pair_[node + 1] - first_pair_[node]; }

    // Calls visit(block) on each block, before the blocks inside it, which are skipped if the result
    // is false. Each ideal then meets its upper covers by increasing element.
    template <class Visit>
    void walk(Visit visit) const {
        Array<Block> stack(control);
        stack.push(whole());
        while (!stack.empty()) {
            const Block block = stack.pop();
            if (nodes_[block.node].element == NONE || !visit(block)) continue;
            stack.push(upper_half(block));
            stack.push(lower_half(block));
            control.tick();
        }
    }

    // Calls visit(element, from, to) on each cover, in the order of `walk`.
    template <class Visit>
    void for_each_cover(Visit visit) const {
        walk([&](Block block) {
            const Pair* pair = pairs(block.node);
            for (size_t i = pair_count(block.node); i--; ++pair) {
                visit(nodes_[block.node].element, block.start + pair->from, block.start + pair->to);
                control.tick();
            }
            return true;
        });
    }

    // The arcs of the omega-graph: one pass from all ideals at once. They are fewer than 2^63.
    u64 arcs() const {
        Array<u64> ending(control, ideals(), 1);
        u64 total = 0;
        for_each_cover([&](u32, u32 from, u32 to) { ending[to] += ending[from], total += ending[from]; });
        return total;
    }

private:
    void find_nodes(const Covers& covers, u64 most) {
        const Order order(control, n, covers);
        const size_t words = order.up.words;
        SetTable table(control, words);
        std::vector<u64> set(words);
        const auto node_of = [&](const u64* subset) {
            const u32 node = table.number(subset);
            if (node == nodes_.size()) {
                const u32 x = first_of(subset, words);
                nodes_.push({x, NONE, NONE, x == NONE});
            }
            return node;
        };
        const auto node_minus = [&](u32 node, const u64* removed) {
            for (size_t i = 0; i < words; ++i) set[i] = table[node][i] & ~removed[i];
            return node_of(set.data());
        };
        Array<u32> stack(control);
        stack.push(root_ = node_of(order.everything().data()));
        while (!stack.empty()) {
            const u32 id = stack.back();
            Node node = nodes_[id];
            if (node.ideals) {
                stack.pop();
            } else if (node.without == NONE) {
                node.without = node_minus(id, order.up[node.element]);
                node.with = node_minus(id, order.down[node.element]);
                stack.push(node.with);
                stack.push(node.without);
            } else {
                const u64 ideals = u64(nodes_[node.without].ideals) + nodes_[node.with].ideals;
                if (ideals > most) throw OverBudget();
                node.ideals = u32(ideals);
            }
            nodes_[id] = node;
            control.tick(words);
        }
    }

    // Walks both halves of each node in step. An element in the lower half alone lies below x and
    // must be in the ideal; one in the upper half alone lies above x and must stay out.
    void find_pairs() {
        struct Both {
            Block low, high;
        };
        Array<Both> stack(control);
        first_pair_.reserve(nodes_.size() + 1);
        for (u32 id = 0; id < nodes_.size(); ++id) {
            first_pair_.push(pairs_.size());
            if (nodes_[id].element != NONE) stack.push({lower_half({id, 0}), upper_half({id, 0})});
            while (!stack.empty()) {
                auto [low, high] = stack.pop();
                while (low.node != high.node) {
                    const u32 a = nodes_[low.node].element, b = nodes_[high.node].element;
                    if (a == b) stack.push({upper_half(low), upper_half(high)});
                    if (a < b) low = upper_half(low);
                    else high = lower_half(high);
                    if (a == b) low = lower_half(low);
                    control.tick();
                }
                for (u32 i = 0; i < nodes_[low.node].ideals; ++i) {
                    pairs_.push({low.start + i, high.start + i});
                    control.tick();
                }
            }
        }
        first_pair_.push(pairs_.size());
    }

    Array<Node> nodes_;
    Array<Pair> pairs_;
    Array<size_t> first_pair_;
    u32 root_ = 0;
};

}  // namespace slp
