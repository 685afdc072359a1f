#include "channel/element-response.h"
#include "formats/scene-reader.h"
#include "formats/scene-writer.h"
#include "statistics/delay-statistics.h"
#include "statistics/fading-statistics.h"
#include "store/tree-series.h"
#include "support/mimo-fixtures.h"
#include "support/volume-fixtures.h"

#include "ns3/building.h"

namespace mrfdpf::storey_test
{
namespace
{

using namespace ns3;

constexpr double SLAB = 0.2;

/// @return storeys 3 m apart, with these lists of walls
std::string
MakeHouse(const std::vector<std::string>& walls, const std::string& bounds = "[0, 0, 12, 4]")
{
    std::string yaml = "bounds: " + bounds + "\nfloors:\n";
    for (size_t i = 0; i < walls.size(); ++i)
    {
        yaml += Concat("  - {elevation: ",
                       3 * i,
                       ", slab: {thickness: ",
                       SLAB,
                       ", material: concrete}, walls: [",
                       walls[i],
                       "]}\n");
    }
    return yaml;
}

std::string
MakeScreen(double x, const std::string& material = "brick", double thickness = 0.12)
{
    return Concat("{from: [",
                  x,
                  ", 0], to: [",
                  x,
                  ", 4], thickness: ",
                  thickness,
                  ", material: ",
                  material,
                  '}');
}

/// Takes its permittivity from ITU-R P.2040's formula.
double
PassSlabDb(const Position& a, const Position& b, Transverse transverse = Transverse::MAGNETIC)
{
    const double ghz = CARRIER / 1e9;
    const Complex concrete(5.24, -17.98 * 0.0462 * std::pow(ghz, 0.7822) / ghz);
    return ToAmplitudeDb(PassLayer(concrete,
                                   2 * PI * SLAB / WAVELENGTH,
                                   (a - b).InPlan().GetLength() / a.GetDistance(b),
                                   transverse));
}

void
EmptyStoreysGiveFreeSpaceAndTheSlab(Law& law)
{
    // A speck in a corner makes a storey unlike the others.
    const std::string speck =
        "{from: [11.9, 3.9], to: [11.95, 3.9], thickness: 0.01, material: wood}";
    for (const std::string& middle : {std::string(), speck})
    {
        const MrFdpfHelper helper = MakeHelper(law, MakeHouse({"", middle, ""}));
        const auto scalar = helper.Create<MrFdpfPropagationLossModel>();
        const auto spectrum = helper.Create<MrFdpfSpectrumPropagationLossModel>();
        const Position from{0.6, 1.5, 1};
        for (const int slabs : {1, 2})
        {
            for (const double degrees : {0, 3, 20, 45, 60})
            {
                const Position to =
                    from + At(Towards(8) * std::tan(degrees * PI / 180), 1) * (3.0 * slabs + 0.3);
                const double exact = FriisDb(from, to) + slabs * PassSlabDb(from, to);
                const std::string where = Concat(slabs, " slabs at ", degrees);
                law.ExpectNear(scalar->CalcRxPower(0, Place(from), Place(to)),
                               exact,
                               0.5,
                               "scalar, " + where);
                law.ExpectNear(ToDb(Transmit(*spectrum, MakeDensity(CARRIER, 5e6, 3), to, from)[1]),
                               exact,
                               0.5,
                               "spectrum, " + where);
            }
        }
    }
}

void
EachPolarizationHasItsOwnLoss(Law& law)
{
    const auto model = MakeHelper(law, MakeHouse({"", ""})).CreateChannelModel();
    const Position from{1, 2, 1};
    const Position to{6, 2, 4};
    for (const Transverse transverse : {Transverse::MAGNETIC, Transverse::ELECTRIC})
    {
        const Ptr<PhasedArrayModel> array = MakeArray(2);
        array->SetAttribute("PolSlantAngle",
                            DoubleValue(transverse == Transverse::MAGNETIC ? 0 : PI / 2));
        const auto matrix = model->GetCarrierMatrix(ToVector(from), *array, ToVector(to), *array);
        law.ExpectNear(ToAmplitudeDb(matrix[1][0]),
                       FriisDb(from, to) + PassSlabDb(from, to, transverse),
                       0.3,
                       "gain");
    }
}

void
WallsCountOnTheirOwnSideOfTheSlab(Law& law)
{
    const Position from{1, 2, 1.4};
    const Position to{11, 2, 4.4};
    const Complex brick(3.91, -0.2024);
    const double wallDb =
        ToAmplitudeDb(PassLayer(brick, 2 * PI * 0.12 / WAVELENGTH, 0, Transverse::ELECTRIC));
    // The link crosses the slab at x = 6. A wall there that is in both storeys counts once.
    for (const auto& [below, above, walls] :
         {std::tuple{MakeScreen(3), std::string(), 1},
          {"", MakeScreen(9), 1},
          {MakeScreen(3), MakeScreen(9), 2},
          {MakeScreen(9), MakeScreen(3), 0},
          {MakeScreen(3), MakeScreen(3), 1},
          {MakeScreen(6), MakeScreen(6) + ", " + MakeScreen(0.2, "wood", 0.002), 1}})
    {
        const std::shared_ptr<Channel> channel =
            OpenScene(law, MakeHouse({below, above}), MakeSettings(2));
        law.ExpectNear(MeanDb(*channel, from, to),
                       FriisDb(from, to) + PassSlabDb(from, to) + walls * wallDb,
                       1,
                       Concat(below, " under ", above));
    }
}

std::string
MakeRoom(const std::string& inner)
{
    return MakeScreen(0, "concrete", 0.2) + ", " + MakeScreen(7, "concrete", 0.2) +
           ", {from: [0, 0], to: [7, 0], thickness: 0.2, material: concrete}"
           ", {from: [0, 4], to: [7, 4], thickness: 0.2, material: concrete}, " +
           inner;
}

const std::string UNEQUAL =
    MakeHouse({MakeRoom(MakeScreen(2.5)), MakeRoom(MakeScreen(4.5))}, "[0, 0, 7, 4]");

void
LinksBetweenStoreysAreReciprocal(Law& law)
{
    const std::shared_ptr<Channel> channel = OpenScene(law, UNEQUAL, MakeSettings(2));
    End a(Position{1, 1, 1});
    End b(Position{6, 2.7, 4.5});
    a.antenna = Antenna::MakeVertical(Antenna::LineUp(3, CARRIER));
    b.antenna = Antenna::MakeVertical(Antenna::LineUp(4, CARRIER));
    // The engine is asked, since the channel would solve both from one end.
    Engine& engine = channel->GetEngine();
    const Eigen::MatrixXcd forth = ToChannelMatrix(engine.Sample(a, b), 3);
    law.ExpectAtMost((ToChannelMatrix(engine.Sample(b, a), 4).transpose() - forth).norm(),
                     1e-3 * forth.norm(),
                     "faded");
    law.ExpectNear(engine.GetMeanExcess(a, b) / engine.GetMeanExcess(b, a), 1, 1e-4, "mean");
    law.ExpectAtMost(FindConditionNumber(forth), 100, "a slab is no keyhole");
    law.ExpectNear(channel->MapMeanGain(a.position, {b.position})[0] /
                       channel->GetMeanGain(a.position, b.position),
                   1,
                   1e-4,
                   "map");
}

void
FadingAveragesToTheLocalMean(Law& law)
{
    const std::shared_ptr<Channel> channel = OpenScene(law, UNEQUAL, MakeSettings(2));
    double ratio = 0;
    const std::vector<Position> below = DrawPositions({{0.5, 0.5}, {6.5, 3.5}}, 150, 1);
    const std::vector<Position> above = DrawPositions({{0.5, 0.5}, {6.5, 3.5}}, 150, 2);
    for (size_t i = 0; i < below.size(); ++i)
    {
        const Position to = above[i] + Position{0, 0, 3.5};
        ratio += FromDb(PointDb(*channel, below[i], to) - MeanDb(*channel, below[i], to)) /
                 static_cast<double>(below.size());
    }
    law.ExpectNear(ToDb(ratio), 0, 1, "faded over mean");
}

void
EachBandMethodCrossesStoreys(Law& law)
{
    Settings settings = MakeSettings(4);
    const auto solve = [&](BandMethod method) {
        settings.method = method;
        return OpenScene(law, UNEQUAL, settings)
            ->GetResponse(Position{1, 1, 1}, Position{6, 2.7, 4.5}, SpreadOverBand(settings, 6));
    };
    const std::vector<Complex> exact = solve(BandMethod::EXACT);
    law.ExpectAtMost(ErrorDb(solve(BandMethod::INTERPOLATE), exact), -30, "interpolation");
    law.ExpectAtMost(ErrorDb(solve(BandMethod::KRYLOV), exact), -30, "Krylov");
}

void
EqualStoreysShareATreeAndHeightChoosesOne(Law& law)
{
    const std::string metal = MakeScreen(6, "metal", 0.01);
    const std::shared_ptr<Channel> channel =
        OpenScene(law, MakeHouse({metal, "", metal, ""}), MakeSettings(3));
    const size_t before = TreeSeries::CountBuilt();
    for (const auto& [z, isOpen] : {std::pair{-5.0, false},
                                    {0, false},
                                    {2.8, false},
                                    {3, true},
                                    {7, false},
                                    {9.1, true},
                                    {50, true}})
    {
        const double excessDb =
            MeanDb(*channel, {4, 2, z}, {8, 2, z}) - FriisDb({4, 2, z}, {8, 2, z});
        law.Expect(isOpen ? std::abs(excessDb) < 0.5 : excessDb < -100,
                   Concat("at z = ", z, ": ", excessDb));
    }
    law.ExpectNear(static_cast<double>(TreeSeries::CountBuilt() - before), 2, 0, "trees");
}

void
SlabEndsAtItsBounds(Law& law)
{
    const std::shared_ptr<Channel> channel = OpenScene(
        law,
        "bounds: [0, 0, 8, 2]\nfloor: {thickness: 0.2, material: concrete, bounds: [0, 0, 4, 2]}",
        MakeSettings(3));
    const double free = FriisDb({0, 0, -1}, {0, 0, 1});
    law.ExpectNear(MeanDb(*channel, {6, 1, -1}, {6, 1, 1}), free, 0.3, "beside it");
    law.ExpectNear(MeanDb(*channel, {2, 1, -1}, {2, 1, 1}),
                   free + PassSlabDb({0, 0, -1}, {0, 0, 1}),
                   0.3,
                   "through it");
}

void
BuildingsGiveStoreys(Law& law)
{
    const auto building = CreateObject<Building>();
    building->SetBoundaries({0, 9, 0, 4, 0, 9});
    building->SetNFloors(3);
    MrFdpfSceneBuilder builder;
    builder.AddStoreys(*building);
    builder.SetCeiling(8.8, 0.2, "concrete");
    builder.AddWall({1, 1}, {2, 1}, 0.1, "wood", 1.5);
    builder.AddBox({1, 2, 6}, {2, 3, 7}, "metal");
    builder.SetVolume({0, 0, 0}, {9, 4, 9});
    builder.Save(law.GetPath("saved.yaml"));
    const Scene scene = ReadScene(law.GetPath("saved.yaml"));
    law.Expect(scene.GetStoreys().size() == 3 && scene.FindStorey(4) == 1 &&
                   scene.ListSlabs().size() == 4,
               "storeys");
    law.Expect(scene.GetWalls().back().storey == 2 && scene.GetWalls().back().heights.high == 1.5,
               "the low wall");
    law.Expect(scene.GetFingerprint() == ReadScene(builder.Register()).GetFingerprint(),
               "the saved scene");
}

void
SavedSceneIsTheSameScene(Law& law)
{
    law.Write(
        "upper.csv",
        "x1;y1;x2;y2;thickness;material;Height\n0;0;4;0;0,1;brick;1,25\n0;1;4;1;0,1;brick;\n");
    const Scene scene =
        ReadScene(law.Write("scene.yaml",
                            "bounds: [0, 0, 4, 3, -1, 7]\nboundary: {x0: -1, z1: 0.5}\nfloors:\n"
                            "  - {name: first, elevation: 3, slab: {thickness: 0.1, material: "
                            "wood, bounds: [0, 0, 2, 3]}, walls: upper.csv}\n"
                            "  - elevation: 0\n    walls: [{from: [0, 0], to: [4, 0], thickness: "
                            "0.1, material: brick}]\n"
                            "    openings: [{from: [1, 0], to: [2, 0], base: 0.9, height: 1.1, "
                            "thickness: 0.01, material: glass}]\n"));
    law.Expect(scene.GetWalls().size() == 5 && scene.GetSpace().lintels.size() == 2,
               "the opening cuts its own storey");
    law.Expect(scene.GetWalls()[2].heights.high == 2 && scene.GetWalls()[3].heights.high == 1.25 &&
                   std::isinf(scene.GetWalls()[4].heights.high),
               "heights");
    law.Expect(ReadScene(law.Write("saved.yaml", FormatScene(scene))).GetFingerprint() ==
                   scene.GetFingerprint(),
               "saved");

    const CapturedErrors errors;
    const Scene plan = ReadScene(
        law.Write("plan.csv", "x1,y1,x2,y2,thickness,material,height\n0,0,4,0,0.1,brick,full\n"));
    law.Expect(plan.GetWalls().size() == 1, "a column that is no height loses no wall");
    law.ExpectText(errors.GetText(), {"plan.csv:2", "height", "full"});
}

void
BadStoreysNameTheirCause(Law& law)
{
    const std::string slab = "slab: {thickness: 0.2, material: concrete}";
    const std::string wall = "walls: [{from: [0, 0], to: [1, 0], thickness: 0.1, material: wood, ";
    for (const auto& [yaml, cause] : std::vector<std::pair<std::string, std::string>>{
             {"floors: []", "at least one"},
             {"floors: [{walls: []}]", "elevation"},
             {"floors: [{elevation: 0}, {elevation: 3}]", "needs a slab"},
             {"floors: [{elevation: 0}, {elevation: 0, " + slab + "}]", "leaves -0.2 m"},
             {"floors: [{elevation: 0}, {elevation: 3000, " + slab + "}]", "from 0 to 100 m"},
             {"floors: [{elevation: 0, slab: {thickness: 200, material: concrete}}]", "metres"},
             {"floors: [{elevation: 0, slab: {thickness: 0.2, material: concret}}]", "concrete"},
             {"floors: [{elevation: 0}]\n" + wall + "}]", "beside floors"},
             {"ceiling: {elevation: -1, thickness: 0.2, material: wood}", "above the floor"},
             {wall + "base: 2, top: 1}]", "above the base"},
             {wall + "height: 0}]", "positive"},
             {"boxes: [{from: [0, 0, 0], to: [1, 1, 0], material: wood}]", "differ in x, y and z"},
             {"bounds: [0, 0, 1, 1]\nwalls: []\nboundary: -1", "z0 and z1"},
             {"bounds: [0, 0, 1, 1, 0, 1]\nwalls: []\nboundary: {z0: 2}", "from -1 to 1"}})
    {
        law.ExpectRefusal([&, text = yaml] { ReadScene(law.Write("bad.yaml", text)); },
                          {"bad.yaml:", cause});
    }
}

const LawSuite SUITE("storeys",
                     {LAW(EmptyStoreysGiveFreeSpaceAndTheSlab),
                      LAW(EachPolarizationHasItsOwnLoss),
                      LAW(WallsCountOnTheirOwnSideOfTheSlab),
                      LAW(LinksBetweenStoreysAreReciprocal),
                      LAW(FadingAveragesToTheLocalMean),
                      LAW(EachBandMethodCrossesStoreys),
                      LAW(EqualStoreysShareATreeAndHeightChoosesOne),
                      LAW(SlabEndsAtItsBounds),
                      LAW(BuildingsGiveStoreys),
                      LAW(SavedSceneIsTheSameScene),
                      LAW(BadStoreysNameTheirCause)});

} // namespace
} // namespace mrfdpf::storey_test
