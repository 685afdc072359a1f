#ifndef MR_FDPF_BENCH_TLM_ROOM_H
#define MR_FDPF_BENCH_TLM_ROOM_H

#include "bench/time-stepping.h"
#include "tree/tree.h"

#include <map>
#include <random>

namespace mrfdpf
{

/// A box of mixed, real materials, which both the tree and time stepping can solve.
struct TlmRoom
{
    static constexpr double WAVENUMBER = 0.7;

    /// One field component in one cell.
    struct Probe
    {
        Index3 cell;
        int component;
    };

    TlmRoom(const Index3& size, const std::array<double, 6>& boundary)
        : box{{0, 0, 0}, size},
          reflections(boundary),
          kinds(box.CountCells())
    {
        for (const auto& [permittivity, permeability] : {std::pair<Complex, Complex>{{2, -0.3}, 1},
                                                         {{4, -0.6}, 1},
                                                         {{1.5, -0.1}, {1.8, -0.4}}})
        {
            media.push_back(TlmMedium::MakeIsotropic(permittivity, permeability, WAVENUMBER));
        }
        std::mt19937 random(1);
        for (uint32_t solid = 0; solid < 9; ++solid)
        {
            Box filled;
            for (const int axis : {0, 1, 2})
            {
                filled.size[axis] = 1 + static_cast<int>(random() % (size[axis] / 2));
                filled.origin[axis] =
                    static_cast<int>(random() % (size[axis] - filled.size[axis] + 1));
            }
            filled.ForEachCell(
                [&](const Index3& cell) { kinds[box.IndexOf(cell)] = 1 + solid % 3; });
        }
        AddBoundary();
    }

    NodeMatrices MakeNodes() const
    {
        NodeMatrices nodes;
        for (const TlmMedium& medium : media)
        {
            nodes.push_back(TlmNode(medium).GetMatrix(delay));
        }
        return nodes;
    }

    Source MakeSource(const Probe& probe) const
    {
        const Index3& cell = probe.cell;
        return {{{cell[0] + 1, cell[1] + 1, cell[2] + 1},
                 TlmNode(media[kinds[box.IndexOf(cell)]]).GetWeight(probe.component),
                 probe.component}};
    }

    /// @return E or H at each probe, for a unit current
    Eigen::RowVectorXcd Read(const Tree& tree,
                             const Probe& source,
                             const std::vector<Probe>& probes) const
    {
        const std::shared_ptr<const Emission> emission = tree.Emit({MakeSource(source)});
        Eigen::RowVectorXcd fields(probes.size());
        std::transform(probes.begin(), probes.end(), fields.begin(), [&](const Probe& probe) {
            return tree.Read(*emission, {MakeSource(probe)})(0, 0) /
                   (probe.component < 3 ? delay : -delay);
        });
        return fields;
    }

    /// The same by a pulse and its Fourier transform. @param goOn sees the estimate after each step
    template <typename Real, typename GoOn>
    void StepInTime(const Probe& source, const std::vector<Probe>& probes, const GoOn& goOn) const
    {
        constexpr double WIDTH = 12; // Steps, or about two thirds of a period
        TimeSteppingTlm<Real> mesh(box, media, kinds, reflections);
        Eigen::RowVectorXcd sums =
            Eigen::RowVectorXcd::Zero(static_cast<Eigen::Index>(probes.size()));
        Complex driven;
        Complex turn = 1;
        int step = 0;
        do
        {
            // An odd pulse leaves no charge behind.
            const double time = step - 6 * WIDTH;
            const double current =
                std::sin(std::arg(delay) * time) * std::exp(-time * time / (2 * WIDTH * WIDTH));
            mesh.Step(source.cell, source.component, static_cast<Real>(current));
            driven += current * turn;
            turn *= delay;
            for (Eigen::Index i = 0; i < sums.size(); ++i)
            {
                sums[i] +=
                    turn * static_cast<double>(mesh.Read(probes[i].cell, probes[i].component));
            }
        } while (goOn(++step, Eigen::RowVectorXcd(sums / driven)));
    }

    Box box;
    std::array<double, 6> reflections;
    std::vector<TlmMedium> media{TlmMedium{}};
    std::vector<uint32_t> kinds;
    Lattice lattice; ///< The box, in a shell of cells that reflect
    Complex delay{std::polar(1.0, -WAVENUMBER / 2)};

  private:
    void AddBoundary()
    {
        lattice = {{{0, 0, 0}, {box.size[0] + 2, box.size[1] + 2, box.size[2] + 2}},
                   MAX_AXES,
                   TlmNode::LINES_PER_FACE,
                   TlmNode::FIELDS,
                   {}};
        std::map<std::pair<uint32_t, int>, uint32_t> known;
        lattice.box.ForEachCell([&](const Index3& cell) {
            Index3 inside{};
            std::vector<int> beyond;
            for (const int axis : {0, 1, 2})
            {
                inside[axis] = std::clamp(cell[axis] - 1, 0, box.size[axis] - 1);
                if (inside[axis] != cell[axis] - 1)
                {
                    beyond.push_back(2 * axis + (cell[axis] > 0 ? 1 : 0));
                }
            }
            uint32_t kind = kinds[box.IndexOf(inside)];
            if (!beyond.empty())
            {
                const auto [entry, isNew] = known.try_emplace({kind, beyond[0]}, media.size());
                if (isNew)
                {
                    media.push_back(media[kind].MakeBoundary(reflections[beyond[0]]));
                    media.back().buried.set().reset(beyond[0] ^ 1);
                }
                kind = entry->second;
            }
            lattice.kinds.push_back(kind);
        });
    }
};

} // namespace mrfdpf

#endif
