// Heights, buildings and the width of a bin.
#include "common.h"

#include "ns3/building.h"

namespace stock
{
namespace
{

constexpr double HERTZ = 2.437e9;

double
MeasureGainDb(const std::string& scene, const Vector& a, const Vector& b)
{
    return Helper(scene, HERTZ).Create<MrFdpfPropagationLossModel>()->CalcRxPower(0, At(a), At(b));
}

// The tolerances leave room for an echo from the roof, or from the wall's top.
const Case OVER_THE_ROOF("over-the-roof", [] {
    const Vector a{0.5, 1, 6};
    const Vector b{4.5, 1, 6};
    return Expect({FriisDb(HERTZ, a, b)}, 2, [&] {
        return Values{MeasureGainDb("scenes/hut.yaml", a, b)};
    });
});

const Case OVER_A_LOW_WALL("over-a-low-wall", [] {
    const Values heights{0.3, 2.2};
    return Expect({ThroughWallDb(HERTZ), FriisDb(HERTZ)}, 2.5, [&] {
        Values gains;
        for (const double z : heights)
        {
            gains.push_back(MeasureGainDb("scenes/low-wall.yaml", {0.5, 1, z}, {4.5, 1, z}));
        }
        return gains;
    });
});

// The bin spans one period of the ripple, so its mean does not depend on the echo's phase.
// Three places a third of a turn apart keep a lucky phase at the centre from passing.
const Case WIDE_BIN("wide-bin", [] {
    constexpr double WIDTH = 80e6;
    constexpr double MIRROR_Y = 4.3;
    const BandInfo bin{HERTZ - WIDTH / 2, HERTZ, HERTZ + WIDTH / 2};
    const Values places{1, 0.976, 0.952};
    Values want;
    for (const double y : places)
    {
        want.push_back(TwoRayMeanDb(4, std::hypot(4, 2 * (MIRROR_Y - y)), bin.fl, bin.fh));
    }
    return Expect(want, 1.5, [&] {
        MrFdpfHelper helper = Helper("scenes/mirror.yaml", HERTZ);
        helper.Set("Bandwidth", DoubleValue(WIDTH));
        const auto model = helper.Create<MrFdpfSpectrumPropagationLossModel>();
        const auto signal = Create<SpectrumSignalParameters>();
        signal->psd = Create<SpectrumValue>(Create<SpectrumModel>(Bands{bin}));
        *signal->psd = 1;
        Values gains;
        for (const double y : places)
        {
            const auto heard =
                model->CalcRxPowerSpectralDensity(signal, At({0.5, y, 1.5}), At({4.5, y, 1.5}));
            gains.push_back(Db(Sum(*heard)));
        }
        return gains;
    });
});

/// Two floors of 3 x 4 m, in 40 cm of brick.
Ptr<Building>
MakeHouse(double x)
{
    const auto house = CreateObject<Building>();
    house->SetBoundaries(Box(x, x + 3, 0, 4, 0, 6));
    house->SetNFloors(2);
    house->SetExtWallsType(Building::StoneBlocks);
    return house;
}

// Echoes in the rooms add to the straight line, hence the tolerance.
const Case TWO_BUILDINGS("two-buildings", [] {
    const double want = FriisDb(HERTZ, {2, 2, 0}, {5, 2, 0}) + 2 * SlabDb(BRICK, 0.4, HERTZ);
    return Expect({want, want}, 3, [] {
        MrFdpfSceneBuilder builder;
        builder.AddStoreys(*MakeHouse(0));
        builder.AddStoreys(*MakeHouse(4));
        const std::string scene = builder.Register();
        return Values{MeasureGainDb(scene, {2, 2, 1.5}, {5, 2, 1.5}),
                      MeasureGainDb(scene, {2, 2, 4.5}, {5, 2, 4.5})};
    });
});

const Case BUILDING_POINTER("building-pointer", [] {
    const Vector inside{2, 2, 1.5};
    const Vector outside{3.8, 2, 1.5};
    const double want = FriisDb(HERTZ, inside, outside) + SlabDb(BRICK, 0.4, HERTZ);
    MrFdpfSceneBuilder builder;
    builder.AddStoreys(MakeHouse(0));
    return Expect({want}, 3, [&] {
        return Values{MeasureGainDb(builder.Register(), inside, outside)};
    });
});

} // namespace
} // namespace stock
