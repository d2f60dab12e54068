// A poset of up to 32 elements, as bit masks: what a census makes by the million.
#pragma once

#include <string>

#include "support/control.hpp"

namespace slp {

constexpr u32 SMALL = 32;

inline u32 bit(u32 x) { return 1u << x; }
inline u32 lowest(u32 mask) { return __builtin_ctz(mask); }
inline u32 first_elements(u32 n) { return u32((u64(1) << n) - 1); }

struct Small {
    u32 n;
    u32 up[SMALL];  // the upper covers of each element; elements are numbered by increasing label

    explicit Small(u32 n = 0) : n(n), up() {}

    Small dual() const {
        Small result(n);
        for (u32 a = 0; a < n; ++a)
            for (u32 rest = up[a]; rest; rest &= rest - 1) result.up[lowest(rest)] |= bit(a);
        return result;
    }

    Small undirected() const {
        Small result = dual();
        for (u32 a = 0; a < n; ++a) result.up[a] |= up[a];
        return result;
    }

    // Lists each element after all those above it, the largest label first. Fails on a cycle.
    bool sort_from_top(u8* order) const {
        u32 left = first_elements(n);
        for (u32 i = 0; i < n; ++i) {
            for (u32 rest = left;; rest ^= bit(order[i])) {
                if (!rest) return false;
                order[i] = u8(31 - __builtin_clz(rest));
                if (!(up[order[i]] & left)) break;
            }
            left ^= bit(order[i]);
        }
        return true;
    }

    // Drops the relations that are no covers, and gives all that lies above each element.
    bool reduce(u32* above) {
        u8 order[SMALL];
        if (!sort_from_top(order)) return false;
        for (u32 i = 0; i < n; ++i) {
            u32 beyond = 0;
            for (u32 rest = up[order[i]]; rest; rest &= rest - 1) beyond |= above[lowest(rest)];
            above[order[i]] = up[order[i]] | beyond;
            up[order[i]] &= ~beyond;
        }
        return true;
    }

    // The same poset with labels that rise along the arcs of `arcs`, or fall.
    Small labeled_along(const Small& arcs, bool rising = true) const {
        u8 order[SMALL], label[SMALL];
        arcs.sort_from_top(order);
        bool same = true;
        for (u32 i = 0; i < n; ++i) same &= (label[order[i]] = u8(rising ? n - 1 - i : i)) == order[i];
        if (same) return *this;
        Small result(n);
        for (u32 a = 0; a < n; ++a)
            for (u32 rest = up[a]; rest; rest &= rest - 1) result.up[label[a]] |= bit(label[lowest(rest)]);
        return result;
    }

    bool connected() const {
        const Small graph = undirected();
        u32 seen = n > 0;
        for (u32 done = 0; done != seen;) {
            const u32 x = lowest(seen & ~done);
            seen |= graph.up[x];
            done |= bit(x);
        }
        return seen == first_elements(n);
    }

    u32 height() const {
        u32 levels = 0;
        for (u32 left = first_elements(n); left; ++levels) {
            u32 higher = 0;
            for (; left; left &= left - 1) higher |= up[lowest(left)];
            left = higher;
        }
        return levels;
    }

    // By Dilworth's theorem: the elements, less a largest matching of smaller with larger ones.
    u32 width() const {
        u32 above[SMALL], chains = n;
        int partner[SMALL];
        Small(*this).reduce(above);
        std::fill_n(partner, n, -1);
        const auto match = [&](const auto& again, u32 a, u32& tried) -> bool {
            while (const u32 open = above[a] & ~tried) {
                const u32 b = lowest(open);
                tried |= bit(b);
                if (partner[b] < 0 || again(again, partner[b], tried)) return partner[b] = a, true;
            }
            return false;
        };
        for (u32 a = 0, tried; a < n; ++a) chains -= match(match, a, tried = 0);
        return chains;
    }

    // The string form, on the labels 1..n.
    std::string text() const {
        std::string out;
        const Small graph = undirected();
        const auto start = [&](u32 a) { out += out.empty() ? "" : ", ", out += std::to_string(a + 1); };
        for (u32 a = 0; a < n; ++a) {
            if (!graph.up[a]) start(a);
            for (u32 rest = up[a]; rest; rest &= rest - 1) start(a), out += '<', out += std::to_string(lowest(rest) + 1);
        }
        return out;
    }
};

// Appends n and then the masks for each line of digraph6. Fails unless every line is a small poset.
inline bool pack_digraph6(const std::string& text, std::vector<u32>& out) {
    for (size_t at = 0; at < text.size();) {
        if (text[at] == '\n' || text[at] == '\r') {
            ++at;
            continue;
        }
        Small poset(u8(text[at + 1]) - 63u);
        const u32 n = poset.n;
        if (text[at] != '&' || n > SMALL) return false;
        const size_t length = (n * n + 5) / 6, end = at + 2 + length;
        if (end > text.size() || (end < text.size() && text[end] != '\n' && text[end] != '\r')) return false;
        for (u32 i = 0; i < length; ++i) {
            u32 digit = u8(text[at + 2 + i]) - 63u;
            if (digit > 63) return false;
            for (; digit; digit &= digit - 1) {
                const u32 place = 6 * i + 5 - lowest(digit);
                if (place >= n * n) return false;
                poset.up[place / n] |= bit(place % n);
            }
        }
        u32 above[SMALL];
        if (!poset.reduce(above)) return false;
        out.push_back(n);
        out.insert(out.end(), poset.up, poset.up + n);
        at = end;
    }
    return true;
}

}  // namespace slp
