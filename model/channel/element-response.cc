#include "channel/element-response.h"

#include "base/units.h"
#include "channel/free-space.h"

namespace mrfdpf
{
namespace
{

using Eigen::Index;

struct PlacedElement
{
    Position position;
    Index radiator;
    Polarization field;
};

std::vector<PlacedElement>
PlaceElements(const End& end, const Position& peer, const Settings& settings)
{
    std::vector<PlacedElement> placed;
    for (size_t i = 0; i < end.CountElements(); ++i)
    {
        const auto [offset, polarization] =
            end.antenna ? end.antenna->GetElements()[i] : Antenna::Element{};
        if (settings.IsInSpace())
        {
            placed.push_back(
                {end.position + offset, static_cast<Index>(i), {1, 0}}); // All is solved
            continue;
        }
        placed.push_back({end.position + offset,
                          static_cast<Index>(end.antenna ? end.antenna->GetRadiatorOf(i) : 0),
                          end.GetUnsolvedField(polarization, peer)});
    }
    return placed;
}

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

size_t
CountSolvedSources(const End& end, const Settings& settings)
{
    return settings.IsInSpace() ? end.CountElements() : end.CountRadiators();
}

Eigen::MatrixXcd
ToElementResponse(const Eigen::MatrixXcd& excess,
                  const End& tx,
                  const End& rx,
                  const std::vector<double>& frequencies,
                  const Channel& channel)
{
    const Settings& settings = channel.GetSettings();
    const Complex leak(0, std::sqrt(FromDb(-settings.crossPolarDb)));
    // The excess holds what the slabs pass of a vertical polarization.
    Eigen::VectorXcd horizontal = Eigen::VectorXcd::Ones(excess.rows());
    for (Index i = 0; i < horizontal.size() && !settings.IsInSpace(); ++i)
    {
        horizontal[i] =
            channel.GetSlabs().CompareHorizontal(tx.position, rx.position, frequencies[i]);
    }
    const Eigen::VectorXcd crossed = leak * (1 + horizontal.array()) / 2;
    const std::vector<PlacedElement> senders = PlaceElements(tx, rx.position, settings);
    const auto radiators = static_cast<Index>(CountSolvedSources(tx, settings));
    Eigen::MatrixXcd response(excess.rows(), tx.CountElements() * rx.CountElements());
    Index column = 0;
    for (const PlacedElement& to : PlaceElements(rx, tx.position, settings))
    {
        for (const PlacedElement& from : senders)
        {
            const Index pair = from.radiator + radiators * to.radiator;
            const double distance = from.position.GetDistance(to.position);
            for (Index i = 0; i < response.rows(); ++i)
            {
                // Facing ends have opposite phi axes, as in 3GPP TR 38.901's direct path.
                const Complex match =
                    to.field[0] * from.field[0] - to.field[1] * from.field[1] * horizontal[i] +
                    crossed[i] * (to.field[0] * from.field[1] + to.field[1] * from.field[0]);
                response(i, column) = ToResponse(match * excess(i, pair), distance, frequencies[i]);
            }
            ++column;
        }
    }
    return response;
}

Eigen::MatrixXcd
GetArrayResponse(Channel& channel,
                 const End& tx,
                 const End& rx,
                 const std::vector<double>& frequencies)
{
    Eigen::MatrixXcd response(frequencies.size(), tx.CountElements() * rx.CountElements());
    for (const BinRun& run : SplitIntoRuns(channel.GetSubbands(), frequencies))
    {
        response.middleRows(static_cast<Index>(run.first), run.frequencies.size()) =
            ToElementResponse(channel.GetExcess(tx, rx, run), tx, rx, run.frequencies, channel);
    }
    return response;
}

Eigen::MatrixXcd
GetCarrierResponse(Channel& channel, const End& tx, const End& rx)
{
    const Settings& settings = channel.GetSettings();
    return ToElementResponse(channel.GetCarrierExcess(tx, rx),
                             tx,
                             rx,
                             {settings.frequency},
                             channel);
}

Eigen::MatrixXcd
ToChannelMatrix(const Eigen::RowVectorXcd& row, size_t transmitters)
{
    return row.reshaped(static_cast<Index>(transmitters), Eigen::AutoSize).transpose();
}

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
    Index row = 0;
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
            samples.row(row++) = nearer * ToElementResponse(blocks->Sample(from, to),
                                                            from,
                                                            to,
                                                            {settings.frequency},
                                                            channel);
        }
    }
    return samples * std::sqrt(channel.GetSurroundingsFactor(tx, rx));
}

Eigen::MatrixXcd
Correlate(const Eigen::MatrixXcd& samples)
{
    return samples.transpose() * samples.conjugate() / static_cast<double>(samples.rows());
}

} // namespace mrfdpf
