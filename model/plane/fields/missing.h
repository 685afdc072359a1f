#ifndef MR_FDPF_PLANE_FIELDS_MISSING_H
#define MR_FDPF_PLANE_FIELDS_MISSING_H

#include <cstddef>
#include <vector>

namespace mrfdpf
{

/// The offsets at which a result is still to be solved, with their places in a request.
struct Missing
{
    std::vector<size_t> indices;
    std::vector<double> offsets;

    /// @param isKnown takes an index into `all`
    template <typename IsKnown>
    Missing(const std::vector<double>& all, const IsKnown& isKnown)
    {
        for (size_t i = 0; i < all.size(); ++i)
        {
            if (!isKnown(i))
            {
                indices.push_back(i);
                offsets.push_back(all[i]);
            }
        }
    }
};

} // namespace mrfdpf

#endif
