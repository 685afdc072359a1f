#ifndef MR_FDPF_ADAPTERS_H
#define MR_FDPF_ADAPTERS_H

#include "base/diagnostics.h"
#include "engine/antenna.h"
#include "mr-fdpf-building-state.h"
#include "scene/scene.h"

#include "ns3/fatal-error.h"
#include "ns3/mobility-model.h"
#include "ns3/mr-fdpf-ns3-version.h"
#include "ns3/spectrum-signal-parameters.h"
#include "ns3/spectrum-value.h"

namespace mrfdpf
{

/// Runs the solver's code, and turns its exceptions into ns-3's fatal errors.
template <typename Work>
auto
OrFatalError(const Work& work) -> decltype(work())
{
    try
    {
        return work();
    }
    catch (const std::bad_alloc&)
    {
        NS_FATAL_ERROR("mr-fdpf: the machine ran out of memory; lower MemoryLimit");
    }
    catch (const std::exception& error)
    {
        NS_FATAL_ERROR("mr-fdpf: " << error.what());
    }
}

inline Position
ToPosition(const ns3::Vector& vector)
{
    return {vector.x, vector.y, vector.z};
}

/// @param state null leaves the doors as they were written. Throws for a name that the scene lacks
DoorStates FindDoorStates(const Scene& scene, const ns3::MrFdpfBuildingState* state);

/// @return the place of a node, and how it moves
End ToEnd(const ns3::MobilityModel& mobility);

inline const ns3::SpectrumValue&
GetDensity(const ns3::MrFdpfSignal& signal)
{
#if MR_FDPF_SIGNALS_ARE_PARAMETERS
    return *signal.psd;
#else
    return signal;
#endif
}

using NestedMatrix = std::vector<std::vector<Complex>>;

inline NestedMatrix
ToNested(const Eigen::MatrixXcd& matrix)
{
    NestedMatrix nested;
    for (const auto& row : matrix.rowwise())
    {
        nested.emplace_back(row.begin(), row.end());
    }
    return nested;
}

inline Eigen::MatrixXcd
FromNested(const NestedMatrix& nested)
{
    const auto uneven = [&](const auto& row) {
        return row.empty() || row.size() != nested[0].size();
    };
    if (nested.empty() || std::any_of(nested.begin(), nested.end(), uneven))
    {
        throw InputError("a matrix needs rows, all of one length");
    }
    Eigen::MatrixXcd matrix(nested.size(), nested[0].size());
    for (Eigen::Index row = 0; row < matrix.rows(); ++row)
    {
        std::copy(nested[row].begin(), nested[row].end(), matrix.row(row).begin());
    }
    return matrix;
}

} // namespace mrfdpf

#endif
