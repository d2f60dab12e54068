// One unit of a census or a search: members in, and a tally or the finds out.
#pragma once

#include <memory>

#include "batch/families.hpp"
#include "batch/small_invariants.hpp"
#include "batch/tally.hpp"

namespace slp {

// A poset of the input. `poset` is null if it is too large to be Small; Python then knows it by its place.
struct Member {
    const Small* poset;
    size_t place;
};

// Asks Python about a member. `list` has the coefficients to be tested, or is empty. Non-zero is an error.
using Ask = int (*)(void* context, const Small* poset, size_t place, std::vector<i64>& list, std::string& answer);

// A list of integers for each member, or a test on that list. Python answers what the kernel cannot.
class Measure {
public:
    Measure(Control& control, const std::string& list, const std::vector<u64>& arguments, const std::string& test,
            bool sized, bool strict, Ask ask, void* context)
        : sized_(sized), strict_(strict), ask_(ask), context_(context) {
        static const std::map<std::string, Test> tests = {
            {"", NO_TEST},          {"real_rooted", REAL_ROOTED}, {"log_concave", LOG_CONCAVE},
            {"unimodal", UNIMODAL}, {"palindromic", PALINDROMIC}, {"gamma_positive", GAMMA_POSITIVE},
            {"nonnegative", NONNEGATIVE},
        };
        test_ = tests.at(test);
        if (list.empty()) return;
        invariants_.reset(new SmallInvariants(control));
        list_ = SmallInvariants::list(list, arguments);
    }

    // An integer z is written as 2z, or as -2z - 1 if it is negative. A truth value is 0 or 1.
    const std::string& key(Member member) {
        key_.clear();
        open_.clear();
        try {
            if (invariants_ && member.poset && compute(*member.poset)) return key_;
        } catch (const Unsettled&) {
        }
        if (ask_(context_, member.poset, member.place, open_, key_)) throw Stopped();
        return key_;
    }

    bool holds(Member member) { return key(member)[0]; }

private:
    enum Test { NO_TEST, REAL_ROOTED, LOG_CONCAVE, UNIMODAL, PALINDROMIC, GAMMA_POSITIVE, NONNEGATIVE };

    bool compute(const Small& poset) {
        invariants_->load(strict_ ? poset.labeled_along(poset, false) : poset);
        Integers& f = (*invariants_)(list_);
        if (test_ == NO_TEST) {
            if (sized_) put_number(key_, 2 * poset.n);
            for (i128 c : f) put_number(key_, c < 0 ? ~(u128(c) << 1) : u128(c) << 1);
            return true;
        }
        keep_core(f);
        if (test_ == REAL_ROOTED) {
            const RealRoots::Answer answer = real_roots_(f);
            if (answer != RealRoots::UNKNOWN) return key_ += char(2 * answer), true;
            if (std::all_of(f.begin(), f.end(), [](i128 c) { return c == i64(c); })) open_.assign(f.begin(), f.end());
            return false;
        }
        const bool passed = test_ == LOG_CONCAVE   ? is_log_concave(f)
                            : test_ == UNIMODAL    ? is_unimodal(f)
                            : test_ == NONNEGATIVE ? is_nonnegative(f)
                            : test_ == PALINDROMIC ? is_palindromic(f)
                                                   : is_gamma_positive(f);
        return key_ += char(2 * passed), true;
    }

    std::unique_ptr<SmallInvariants> invariants_;
    SmallInvariants::List list_;
    RealRoots real_roots_;
    Test test_;
    const bool sized_, strict_;
    const Ask ask_;
    void* const context_;
    std::string key_;
    std::vector<i64> open_;
};

class Survey {
public:
    static constexpr u32 LARGE = 255;  // in place of n, for a member that is not Small

    explicit Survey(Control& control) : tally(control), control_(control) {}

    // Which members there are. The labeling is "natural", "strict", "all", or empty to keep the labels.
    std::string labeling;
    bool connected = false;
    u32 max_width = SMALL, max_height = SMALL;
    Measure* where = nullptr;
    std::vector<std::string> names;  // the strings of the input's members, if not those on 1..n

    // A census tallies the measure. A search finds the members where it is `wanted`, or all if there is none.
    Measure* measure = nullptr;
    bool census = false, collisions = false, wanted = true;
    u64 skip = 0, limit = UINT64_MAX;

    u64 total = 0;
    Tally tally;
    std::vector<std::pair<u64, std::string>> finds;  // each with the total up to it

    // Both return false if they stopped at the limit.
    bool run_generator(const std::string& name, u32 n, u64 part, u64 parts) {
        return until_limit([&] { generate(name, n, {part, parts, control_}, [&](const Small& poset) { admit(poset, 0); }); });
    }

    bool run_packed(const u32* words, size_t count) {
        return until_limit([&] {
            for (size_t at = 0, place = 0; at < count; ++place) {
                Small poset(words[at++]);
                if (poset.n == LARGE) {
                    examine({nullptr, place});
                    continue;
                }
                if (poset.n > SMALL || poset.n > count - at) throw std::invalid_argument("a packed poset is cut short");
                std::copy_n(words + at, poset.n, poset.up);
                at += poset.n;
                admit(poset, place);
            }
        });
    }

private:
    struct Enough {};

    template <class Run>
    bool until_limit(Run run) {
        all_ = labeling == "all", natural_ = labeling == "natural", strict_ = labeling == "strict";
        try {
            return run(), true;
        } catch (const Enough&) {
            return false;
        }
    }

    void admit(const Small& poset, size_t place) {
        control_.tick(poset.n);
        if ((connected && !poset.connected()) || (max_height < poset.n && poset.height() > max_height) ||
            (max_width < poset.n && poset.width() > max_width))
            return;
        const auto along = [&](const Small& arcs) {
            const Small labeled = poset.labeled_along(arcs, !strict_);
            examine({&labeled, place});
        };
        if (all_) each_orientation(poset, true, control_, along);
        else if (natural_ || strict_) along(poset);
        else examine({&poset, place});
    }

    void examine(Member member) {
        if (where && !where->holds(member)) return;
        if (++total <= skip) return;
        const auto text = [&] { return names.empty() ? member.poset->text() : names.at(member.place); };
        if (census) return tally.add(measure->key(member), collisions ? text() + '\n' : std::string());
        if (measure && measure->holds(member) != wanted) return;
        finds.emplace_back(total, text());
        if (finds.size() >= limit) throw Enough();
    }

    Control& control_;
    bool all_ = false, natural_ = false, strict_ = false;
};

}  // namespace slp
