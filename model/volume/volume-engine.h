#ifndef MR_FDPF_VOLUME_VOLUME_ENGINE_H
#define MR_FDPF_VOLUME_VOLUME_ENGINE_H

#include "engine/engine.h"
#include "volume/volume-mean.h"

namespace mrfdpf
{

/// The 3D engine. Its excess holds the antennas' patterns and polarizations.
class VolumeEngine : public Engine
{
  public:
    VolumeEngine(const Scene& scene, double frequency, const Settings& settings);

    Outline GetOutline() const override;
    double GetMeanExcess(const End& a, const End& b) override;
    std::vector<double> MapMeanExcess(const Position& from,
                                      const std::vector<Position>& to) override;
    std::shared_ptr<BandResponse> Solve(const End& a, const End& b, BandSolver& solver) override;
    std::vector<Position> FindPlacesAround(const Position& position, size_t count) override;
    std::vector<BlockField> MapBlocks(const Position& from,
                                      const std::vector<Position>& to) override;
    bool StoreTree(double offset) override;
    bool StoreLinks(double offset) override;
    void Expect(const std::vector<End>& ends) override;

  private:
    VolumeSolver m_solver;
    VolumeFields m_fields;
    VolumeMean m_mean;
};

} // namespace mrfdpf

#endif
