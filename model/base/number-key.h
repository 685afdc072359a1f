#ifndef MR_FDPF_BASE_NUMBER_KEY_H
#define MR_FDPF_BASE_NUMBER_KEY_H

#include <array>
#include <cstdint>
#include <cstring>
#include <string_view>
#include <tuple>
#include <vector>

namespace mrfdpf
{

/// A cache key of a few numbers: coordinates, frequencies or indices.
template <size_t N>
using NumberKey = std::array<double, N>;

template <size_t N, typename... More>
NumberKey<N + sizeof...(More)>
Append(const NumberKey<N>& key, More... more)
{
    return std::apply(
        [&](auto... first) {
            return NumberKey<N + sizeof...(More)>{first..., static_cast<double>(more)...};
        },
        key);
}

struct NumberKeyHash
{
    template <size_t N>
    size_t operator()(const NumberKey<N>& key) const
    {
        uint64_t hash = 0;
        for (double number : key)
        {
            number += 0.0; // -0 equals 0, so it must hash alike
            uint64_t bits = 0;
            std::memcpy(&bits, &number, sizeof(bits));
            hash = (hash ^ bits) * 0x9E3779B97F4A7C15;
            hash ^= hash >> 32;
        }
        return hash;
    }
};

/// @return a hash of the numbers that a double holds exactly, and that is never 0
inline double
MakeId(const std::vector<double>& numbers)
{
    const std::string_view bytes(reinterpret_cast<const char*>(numbers.data()),
                                 numbers.size() * sizeof(double));
    return static_cast<double>((std::hash<std::string_view>()(bytes) >> 12) + 1);
}

} // namespace mrfdpf

#endif
