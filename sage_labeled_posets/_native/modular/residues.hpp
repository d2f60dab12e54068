// One number modulo many primes, in the Montgomery form of the lanes: x is stored as x * 2^32.
#pragma once

#include "modular/lanes.hpp"

namespace slp {

class Primes {
public:
    using Row = std::vector<u32>;  // a residue for each prime

    explicit Primes(const std::vector<u32>& primes) : primes(primes) {
        for (u32 p : primes) {
            inverse_.push_back(inverse_modulo_word(p));
            square_.push_back(u32(-u64(p) % p));
        }
    }

    const std::vector<u32> primes;

    // The integer with these digits in base 2^32, the highest first.
    Row of_digits(const std::vector<u32>& digits) const {
        Row row(primes.size());
        for (u32 digit : digits)
            for (size_t i = 0; i < row.size(); ++i)
                row[i] = sum(product(row[i], square_[i], i), product(digit, square_[i], i), i);
        return row;
    }

    Row of_residues(const Row& plain) const { return multiply(plain, square_); }

    Row residues(const Row& a) const {
        return each([&](size_t i) { return product(a[i], 1, i); });
    }

    Row add(const Row& a, const Row& b) const {
        return each([&](size_t i) { return sum(a[i], b[i], i); });
    }

    Row subtract(const Row& a, const Row& b) const {
        return each([&](size_t i) { return sum(a[i], primes[i] - b[i], i); });
    }

    Row multiply(const Row& a, const Row& b) const {
        return each([&](size_t i) { return product(a[i], b[i], i); });
    }

    // By Fermat's theorem, so 0 gives 0.
    Row invert(const Row& a) const {
        return each([&](size_t i) {
            u32 power = product(1, square_[i], i), base = a[i];
            for (u32 exponent = primes[i] - 2; exponent; exponent >>= 1, base = product(base, base, i))
                if (exponent & 1) power = product(power, base, i);
            return power;
        });
    }

private:
    template <class Entry>
    Row each(Entry entry) const {
        Row row(primes.size());
        for (size_t i = 0; i < row.size(); ++i) row[i] = entry(i);
        return row;
    }

    u32 sum(u32 a, u32 b, size_t i) const { return std::min(a + b, a + b - primes[i]); }

    u32 product(u32 a, u32 b, size_t i) const {
        const u64 full = u64(a) * b;
        const u32 difference = u32(full >> 32) - u32(u64(u32(full) * inverse_[i]) * primes[i] >> 32);
        return std::min(difference, difference + primes[i]);
    }

    Row inverse_, square_;  // of the prime modulo 2^32; and 2^64 modulo the prime
};

}  // namespace slp
