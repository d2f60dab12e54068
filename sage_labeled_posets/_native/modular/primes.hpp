// The primes for the lanes.
#pragma once

#include "support/control.hpp"

namespace slp {

inline u64 power_modulo(u64 base, u32 exponent, u32 n) {
    u64 power = 1;
    for (; exponent; exponent >>= 1, base = base * base % n)
        if (exponent & 1) power = power * base % n;
    return power;
}

// For odd n > 61. The bases 2, 7 and 61 make the Miller-Rabin test a proof below 2^32 (Jaeschke).
inline bool is_prime(u32 n) {
    const int twos = __builtin_ctz(n - 1);
    for (u64 base : {2, 7, 61}) {
        u64 power = power_modulo(base, (n - 1) >> twos, n);
        if (power == 1) continue;
        for (int i = 1; i < twos && power != n - 1; ++i) power = power * power % n;
        if (power != n - 1) return false;
    }
    return true;
}

// The largest prime below the odd number n.
inline u32 previous_prime(u32 n) {
    do n -= 2;
    while (!is_prime(n));
    return n;
}

}  // namespace slp
