#include "base/units.h"
#include "bench/bench.h"
#include "bench/meep-room.h"
#include "bench/rooms.h"
#include "statistics/delay-statistics.h"

#include <iostream>

namespace mrfdpf
{
namespace
{

/// A room of 3.6 x 2.8 x 2.4 m, with a table, a cupboard, a sofa and a low partition.
std::vector<Dielectric>
Furnish()
{
    return {{{{-0.12, -0.12, -0.16}, {3.72, 2.92, 0}}, 5.2, 0.03},
            {{{-0.12, -0.12, 2.4}, {3.72, 2.92, 2.56}}, 5.2, 0.03},
            {{{-0.12, -0.12, 0}, {0, 2.92, 2.4}}, 3.9, 0.02},
            {{{3.6, -0.12, 0}, {3.72, 2.92, 2.4}}, 3.9, 0.02},
            {{{0, -0.12, 0}, {3.6, 0, 2.4}}, 3.9, 0.02},
            {{{0, 2.8, 0}, {3.6, 2.92, 2.4}}, 3.9, 0.02},
            {{{0.4, 2, 0.72}, {1.6, 2.8, 0.8}}, 2.6, 0.005},
            {{{3, 2, 0}, {3.6, 2.8, 2}}, 2, 0.004},
            {{{0.4, 0, 0}, {1.6, 0.72, 0.48}}, 1.6, 0.01},
            {{{2.2, 0, 0}, {2.32, 1.4, 1.6}}, 5.2, 0.03}};
}

/// The scans of one site.
struct Scans
{
    BandScan ours;
    BandScan meep;
    BandScan coarseMeep;
};

double
FindMeanDb(const Eigen::MatrixXcd& excess)
{
    constexpr Eigen::Index NEAR_CENTRE = 5;
    return ToDb(
        excess.middleRows((excess.rows() - NEAR_CENTRE) / 2, NEAR_CENTRE).cwiseAbs2().mean());
}

void
CompareAround(const std::string& what, const Scans& scans)
{
    const DelayMoments ours = FindDelayMoments(scans.ours);
    const DelayMoments meep = FindDelayMoments(scans.meep);
    ReportRatio(what + ": mean excess",
                FindMeanDb(scans.ours.excess),
                FindMeanDb(scans.meep.excess),
                "dB");
    ReportRatio("  mean delay", ours.mean * 1e9, meep.mean * 1e9, "ns");
    ReportRatio("  delay spread", ours.spread * 1e9, meep.spread * 1e9, "ns");
    ReportValue("  Meep's on its coarse cells",
                FindDelayMoments(scans.coarseMeep).spread * 1e9,
                "ns");
    const std::vector<double> own = FindDelayProfile(scans.ours).powers;
    const std::vector<double> peer = FindDelayProfile(scans.meep).powers;
    const double peak = *std::max_element(peer.begin(), peer.end());
    double worstDb = 0;
    for (size_t i = 0; i < own.size(); ++i)
    {
        worstDb =
            peer[i] > 0.01 * peak ? std::max(worstDb, std::abs(ToDb(own[i] / peer[i]))) : worstDb;
    }
    ReportValue("  profiles apart at most, down to -20 dB", worstDb, "dB");
}

/// @return places in sight of a site, and within a radius of it
std::vector<Position>
ScatterAround(const Position& site,
              double radius,
              size_t count,
              const std::vector<Dielectric>& solids)
{
    const Position reach = Position{1, 1, 1} * radius;
    std::vector<Position> places;
    for (const End& end : ScatterEnds({site - reach, site + reach}, 20 * count))
    {
        const auto hides = [&](const Dielectric& solid) {
            return solid.box.Clip(site, end.position).has_value();
        };
        if (places.size() < count && site.GetDistance(end.position) < radius &&
            std::none_of(solids.begin(), solids.end(), hides))
        {
            places.push_back(end.position);
        }
    }
    return places;
}

Scene
MakeFurnishedScene(const std::vector<Dielectric>& solids)
{
    Scene scene;
    for (const auto& [box, permittivity, conductivity] : solids)
    {
        const std::string name = Concat("solid", scene.GetSpace().boxes.size());
        scene.DefineMaterial(name, permittivity, conductivity, {});
        scene.AddBox(box, name, {});
    }
    scene.SetBounds({{-0.2, -0.2}, {3.8, 3}}, {}, Heights{-0.25, 2.65});
    return scene;
}

Eigen::MatrixXcd
SolveOurs(Channel& channel,
          const Position& source,
          const std::vector<Position>& readers,
          const std::vector<double>& frequencies)
{
    std::vector<End> ends(readers.begin(), readers.end());
    ends.emplace_back(source);
    channel.Expect(ends);
    Eigen::MatrixXcd excess(frequencies.size(), readers.size());
    for (Eigen::Index i = 0; i < excess.cols(); ++i)
    {
        excess.col(i) = frequencies.size() == 1
                            ? Eigen::MatrixXcd(channel.GetEngine().Sample(source, readers[i]))
                            : channel.GetExcess(source, readers[i], {0, 0, frequencies});
    }
    return excess;
}

} // namespace

void
BenchMeepRoom()
{
    constexpr Eigen::Index PLACES = 10;
    constexpr Eigen::Index PLACES_OF_A_MEAN = 100;
    std::cout << "A furnished room at 433 MHz over 120 MHz, against Meep" << std::endl;
    const std::vector<Dielectric> solids = Furnish();
    const Scene scene = MakeFurnishedScene(solids);
    Settings settings = MakeRoomSettings(433e6, 1);
    settings.bandwidth = 120e6;
    settings.toleranceDb = -20;
    const std::vector<double> frequencies = SpreadOverBand(settings, 61);

    const Position source{0.6, 1.3, 1.3};
    const std::vector<std::pair<std::string, Position>> sites{
        {"In sight", {2.5, 2.1, 1.4}},
        {"Behind the partition", {2.95, 0.6, 0.8}},
        {"Near the ceiling", {3, 1.2, 1.95}},
        {"Near the floor", {2.2, 2.1, 0.45}}};
    std::vector<Position> readers;
    const auto addReaders = [&](double radius, size_t count) {
        for (const auto& site : sites)
        {
            const std::vector<Position> places = ScatterAround(site.second, radius, count, solids);
            readers.insert(readers.end(), places.begin(), places.end());
        }
    };
    addReaders(0.4, PLACES);

    Eigen::MatrixXcd coarse;
    const double peer = MeasureSeconds(
        [&] { coarse = SolveRoomWithMeep(solids, 0.04, source, readers, frequencies); });
    std::vector<double> meansDb;
    Eigen::MatrixXcd ours;
    {
        Channel channel(scene, settings);
        const double forMeans = MeasureSeconds([&] {
            for (const auto& site : sites)
            {
                meansDb.push_back(ToDb(channel.GetMeanExcess(source, site.second)));
            }
        });
        ReportRatio("Four local means, against one source", forMeans, peer, "s");
        ReportRatio(
            "All links among 41 places, against one source",
            MeasureSeconds([&] { ours = SolveOurs(channel, source, readers, frequencies); }),
            peer,
            "s");
    }
    settings.pointsPerWavelength = 9;
    Channel finer(scene, settings);
    const Eigen::MatrixXcd atNine = SolveOurs(finer, source, readers, {settings.frequency});

    // On cells of 4 cm, Meep's own walls reflect 7 % too little.
    addReaders(SPEED_OF_LIGHT / settings.frequency, PLACES_OF_A_MEAN);
    Eigen::MatrixXcd meep;
    ReportValue("Meep on cells of 2 cm",
                MeasureSeconds(
                    [&] { meep = SolveRoomWithMeep(solids, 0.02, source, readers, frequencies); }),
                "s");
    const Eigen::Index centre = meep.rows() / 2;
    const auto reportError = [&](const std::string& what, const Eigen::RowVectorXcd& row) {
        const auto reference = meep.row(centre).head(row.size());
        ReportValue(what, ToDb((row - reference).squaredNorm() / reference.squaredNorm()), "dB");
    };
    reportError("From it at 433 MHz: ours", ours.row(centre));
    reportError("  at 9 points a wavelength", atNine.row(0));
    reportError("  Meep on cells of 4 cm", coarse.row(centre));
    for (Eigen::Index i = 0; i < static_cast<Eigen::Index>(sites.size()); ++i)
    {
        const auto scan = [&](const Eigen::MatrixXcd& excess) {
            return BandScan{excess.middleCols(i * PLACES, PLACES),
                            frequencies[1] - frequencies[0],
                            source.GetDistance(sites[i].second) / SPEED_OF_LIGHT};
        };
        CompareAround(sites[i].first, {scan(ours), scan(meep), scan(coarse)});
        ReportRatio(
            "  local mean, against Meep's over its reach",
            meansDb[i],
            FindMeanDb(meep.middleCols(ours.cols() + i * PLACES_OF_A_MEAN, PLACES_OF_A_MEAN)),
            "dB");
    }
}

} // namespace mrfdpf
