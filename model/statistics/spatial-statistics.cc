#include "statistics/spatial-statistics.h"

#include "channel/free-space.h"

namespace mrfdpf
{

namespace
{

/// @return how far a placed antenna's sources lie from its node
double
FindExtent(const End& end, const Engine::Outline& outline)
{
    double extent = 0;
    for (const Point& radiator : end.antenna ? end.antenna->GetRadiators() : std::vector<Point>{})
    {
        extent = std::max(extent, radiator.GetLength() * outline.scale);
    }
    return extent + (end.GetPattern()
                         ? (end.GetPattern()->GetOrder() + 3) * outline.wavelength / (2 * PI)
                         : 0);
}

} // namespace

Eigen::MatrixXcd
SamplePlacements(Channel& channel, const End& tx, const End& rx)
{
    constexpr size_t PLACES = 32;
    constexpr double TOLERANCE = 1e-4;
    Engine& engine = channel.GetEngine();
    const Settings& settings = channel.GetSettings();
    const Engine::Outline outline = engine.GetOutline();
    const std::shared_ptr<Neighbourhoods> blocks = engine.JoinNeighbourhoods(
        tx.position,
        rx.position,
        outline.meanRadius + std::max(FindExtent(tx, outline), FindExtent(rx, outline)),
        TOLERANCE);
    const std::vector<Position> aroundTx = engine.FindPlacesAround(tx.position, PLACES);
    const std::vector<Position> aroundRx = engine.FindPlacesAround(rx.position, PLACES);
    Eigen::MatrixXcd samples(aroundTx.size() * aroundRx.size(),
                             tx.CountElements() * rx.CountElements());
    Eigen::Index row = 0;
    End from = tx;
    End to = rx;
    for (const Position& txPlace : aroundTx)
    {
        for (const Position& rxPlace : aroundRx)
        {
            from.position = txPlace;
            to.position = rxPlace;
            // Each sample keeps the link's own distance, so that only the fading varies.
            const double nearer =
                GetFreeAmplitude(tx.position.GetDistance(rx.position), settings.frequency) /
                GetFreeAmplitude(txPlace.GetDistance(rxPlace), settings.frequency);
            samples.row(row++) =
                nearer * channel.ToCarrierResponse(blocks->Sample(from, to), from, to);
        }
    }
    return samples;
}

Eigen::MatrixXcd
Correlate(const Eigen::MatrixXcd& samples)
{
    return samples.transpose() * samples.conjugate() / static_cast<double>(samples.rows());
}

} // namespace mrfdpf
