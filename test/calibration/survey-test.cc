#include "calibration/correction-fit.h"
#include "calibration/cross-validation.h"
#include "calibration/frame-check.h"
#include "formats/scene-reader.h"
#include "formats/scene-writer.h"
#include "scene/built-wall.h"
#include "scene/slab-stack.h"
#include "support/fixtures.h"

namespace mrfdpf::survey_test
{
namespace
{

using Eigen::Index;
using Eigen::VectorXd;

using Truth = std::function<double(const Position&, const Position&)>;

/// @param truth the level in dBm, from the stated place of the transmitter
Survey
Measure(const std::vector<Position>& transmitters,
        const std::vector<Position>& places,
        double noiseDb,
        const Truth& truth)
{
    std::mt19937 random(3);
    std::normal_distribution<> noise(0, noiseDb);
    Survey survey;
    survey.sensitivityDbm = -200;
    for (const Position& tx : transmitters)
    {
        for (const Position& rx : places)
        {
            survey.readings.push_back({tx,
                                       rx,
                                       static_cast<Index>(survey.transmitters.size()),
                                       truth(tx, rx) + noise(random)});
        }
        survey.transmitters.push_back(Concat("ap", survey.transmitters.size()));
    }
    return survey;
}

/// Two long walls of one material, at x = 4 and 8.
Scene
MakeThreeStrips()
{
    Scene scene = MakeEmptyScene({{0, 0}, {12, 4}});
    scene.AddWall({{4, 0}, {4, 4}}, 0.2, "brick", {});
    scene.AddWall({{8, 0}, {8, 4}}, 0.2, "brick", {});
    return scene;
}

std::vector<Position>
DrawStripPlaces(size_t count)
{
    std::vector<Position> places = DrawPositions({{0.3, 0.3}, {11.7, 3.7}}, count);
    places.erase(std::remove_if(places.begin(),
                                places.end(),
                                [](const Position& place) {
                                    return std::abs(std::abs(place.x - 6) - 2) < 0.3;
                                }),
                 places.end());
    return places;
}

/// The exact slab of brick with so many times its conductivity. @param line through it
double
PassBrickDb(double factor, const Point& line)
{
    const Complex brick = Material::GetBuiltIn()[1].GetPermittivity(CARRIER);
    const BuiltWall wall{{{{brick.real(), factor * brick.imag()}, 0.2}}, Scene::USUAL_TOLERANCE};
    return ToDb(wall.Scatter(CARRIER, std::atan2(std::abs(line.y), std::abs(line.x))).transmitted);
}

/// The first wall is drier than its material, and the second much wetter.
double
PassStrips(const Position& a, const Position& b)
{
    const Point line = (b - a).InPlan();
    return FriisDb(a, b) + ((a.x < 4) != (b.x < 4) ? PassBrickDb(0.5, line) : 0) +
           ((a.x < 8) != (b.x < 8) ? PassBrickDb(3, line) : 0);
}

const std::vector<Position> STRIP_TRANSMITTERS{{1.5, 2, 2.5}, {6, 2, 2.5}, {10.5, 2, 2.5}};

void
EachWallAndPlaceIsFitted(Law& law)
{
    const Position moved{0.6, -0.5, 0};
    const Survey survey = Measure(STRIP_TRANSMITTERS,
                                  DrawStripPlaces(120),
                                  1,
                                  [&](const Position& tx, const Position& rx) {
                                      return PassStrips(tx.x == 6 ? tx + moved : tx, rx);
                                  });
    Calibration fitted =
        Calibrator(MakeThreeStrips(), survey, MakeSettings(4), 1, [] {}).Fit(survey.ListAll());
    law.ExpectAtMost(fitted.shifts[1].GetDistance(moved), 0.3, "the one that was moved");
    law.ExpectAtMost(fitted.shifts[0].GetDistance({}), 0.3, "one that was not");
    fitted.scene.correction = nullptr;
    Channel channel(fitted.scene, MakeSettings(4));
    const double open = MeanDb(channel, {5, 2, 1}, {7, 2, 1});
    law.ExpectNear(open - MeanDb(channel, {3, 2, 1}, {5, 2, 1}),
                   -PassBrickDb(0.5, {1, 0}),
                   1.5,
                   "the first wall");
    law.ExpectNear(open - MeanDb(channel, {7, 2, 1}, {9, 2, 1}),
                   -PassBrickDb(3, {1, 0}),
                   1.5,
                   "the second");
}

void
AreasAndSlabsAreFitted(Law& law)
{
    Scene scene = MakeEmptyScene({{0, 0}, {12, 4}});
    scene.AddStorey(0, {}, {});
    scene.AddStorey(3, SlabRecipe{0.2, "concrete", {}}, {});
    const SlabStack slabs(scene, CARRIER);
    const Truth truth = [&](const Position& a, const Position& b) {
        return FriisDb(a, b) -
               Rectangle{{6, -9}, {9, 9}}.MeasureInside(a, b) * (a - b).InPlan().GetLength() /
                   a.GetDistance(b) +
               ToDb(std::norm(slabs.Transmit(a, b, CARRIER, Transverse::MAGNETIC))) +
               7 * static_cast<double>(slabs.CountCrossed(a, b));
    };
    std::vector<Position> places = DrawPositions({{0.3, 0.3}, {11.7, 3.7}}, 120);
    for (size_t i = 0; i < places.size(); i += 2)
    {
        places[i].z = 4;
    }
    const Survey survey = Measure({{1, 1, 2}, {4, 3, 5}, {11, 2, 2}, {10, 1, 5}}, places, 1, truth);
    Calibration fitted = Calibrator(scene, survey, MakeSettings(4), 0, [] {}).Fit(survey.ListAll());
    law.ExpectNear(fitted.scene.ListSlabs()[0].adjustment.addedLossDb, -7, 1.5, "the slab");
    fitted.scene.correction = nullptr;
    Channel channel(fitted.scene, MakeSettings(4));
    law.ExpectNear(MeanDb(channel, {1, 2, 1}, {5, 2, 1}) -
                       MeanDb(channel, {5.5, 2, 1}, {9.5, 2, 1}),
                   3,
                   1,
                   "3 m of furniture");
}

void
AFoldSeesNothingOfItsHeldOutRows(Law& law)
{
    const Scene scene = MakeThreeStrips();
    Survey survey = Measure(STRIP_TRANSMITTERS, DrawStripPlaces(30), 2, PassStrips);
    survey.sensitivityDbm.reset();
    const std::vector<Rows> folds = MakeFolds(scene, survey, HoldOut::PLACES, 2);
    const auto validate = [&] {
        return CrossValidate(scene,
                             survey,
                             Calibrator(scene, survey, MakeSettings(6), 1, [] {}),
                             HoldOut::PLACES,
                             folds);
    };
    const Validation before = validate();
    for (const Index row : folds[0])
    {
        survey.readings[row].dbm -= 30;
    }
    const Validation after = validate();
    for (const auto model : {&Validation::calibrated,
                             &Validation::uncorrected,
                             &Validation::uncalibrated,
                             &Validation::logDistance})
    {
        const VectorXd change =
            (after.*model).offsetEach(folds[0]) - (before.*model).offsetEach(folds[0]);
        law.ExpectAtMost((change.array() + 30).abs().maxCoeff(),
                         1e-6,
                         "the predictions are the same");
    }
}

void
FoldsKeepSquaresAndAccessPointsWhole(Law& law)
{
    const Survey survey =
        Measure({{1, 1, 2}, {6, 2, 2}, {1.1, 1, 2}}, DrawStripPlaces(60), 1, PassStrips);
    const std::vector<Rows> radios = MakeFolds({}, survey, HoldOut::TRANSMITTERS, 12);
    law.Expect(radios.size() == 2 && radios[0].size() == 2 * radios[1].size(),
               "two radios in one place");
    std::map<Point, size_t> foldOfSquare;
    Index rows = 0;
    const std::vector<Rows> places = MakeFolds({}, survey, HoldOut::PLACES, 3);
    for (size_t fold = 0; fold < places.size(); ++fold)
    {
        for (const Index row : places[fold])
        {
            const Position& rx = survey.readings[row].rx;
            law.Expect(foldOfSquare.try_emplace({std::floor(rx.x / 3), std::floor(rx.y / 3)}, fold)
                               .first->second == fold,
                       "a square");
            ++rows;
        }
    }
    law.Expect(places.size() == 3 && rows == survey.Count(), "each row once");
}

/// Waves of about 8 m, which differ for each transmitter.
double
RippleDb(const Position& tx, const Position& rx)
{
    return 4 * std::sin(0.7 * rx.x + tx.x) + 3 * std::cos(0.5 * rx.y + 0.6 * rx.x + 2 * tx.y);
}

void
TheCorrectionLearnsARippleAndKnowsItsError(Law& law)
{
    const std::vector<Position> transmitters{{2, 2, 2.5}, {17, 3, 2.5}, {9, 8, 2.5}};
    const Survey known =
        Measure(transmitters, DrawPositions({{0, 0}, {20, 10}}, 200, 1), 2, RippleDb);
    Scene scene = MakeEmptyScene({{0, 0}, {60, 10}});
    const FittedCorrection fitted = FitCorrection(scene, known, known.GetMeasured());
    scene.correction = std::make_shared<SurveyCorrection>(fitted.correction);
    scene = ReadScene(law.Write("corrected.yaml", FormatScene(scene)));
    Channel channel(scene, MakeSettings(8));
    Channel plain(MakeEmptyScene({{0, 0}, {60, 10}}), MakeSettings(8));
    const auto correctionDb = [&](const Position& a, const Position& b) {
        return MeanDb(channel, a, b) - MeanDb(plain, a, b);
    };

    const Survey held =
        Measure(transmitters, DrawPositions({{0, 0}, {20, 10}}, 230, 2), 2, RippleDb);
    double squares = 0;
    double within = 0;
    for (const auto& [tx, rx, transmitter, dbm] : held.readings)
    {
        const double error = dbm - fitted.offsets[transmitter] - correctionDb(tx, rx);
        squares += error * error / static_cast<double>(held.Count());
        within += std::abs(error) <= 1.645 * channel.FindStandardErrors({{tx, rx}})[0]
                      ? 1.0 / static_cast<double>(held.Count())
                      : 0;
    }
    law.ExpectAtMost(std::sqrt(squares), 2.6, "beside 2 dB of noise, and 3.5 dB of ripple");
    law.ExpectNear(within, 0.9, 0.05, "the 90 % interval");

    const Position& a = transmitters[0];
    const Position b{7, 5, 1};
    const Position far{55, 5, 1};
    law.ExpectNear(ToDb(channel.MapMeanGain(b, {a})[0]),
                   MeanDb(channel, a, b),
                   0.01,
                   "a map from the other end");
    law.ExpectNear(PointDb(channel, b, a) - PointDb(plain, b, a),
                   correctionDb(a, b),
                   1e-6,
                   "the faded value");
    law.ExpectNear(2 * ToDb(std::abs(channel.GetResponse(a, b, {CARRIER + 4e6})[0] /
                                     plain.GetResponse(a, b, {CARRIER + 4e6})[0])),
                   correctionDb(a, b),
                   1e-6,
                   "a band");
    law.ExpectNear(correctionDb(a, far), 0, 1e-9, "away from the survey");
    const std::vector<double> errors = channel.FindStandardErrors({{a, b}, {b, a}, {a, far}});
    law.Expect(errors[0] == errors[1] && errors[2] > errors[0],
               "the error is reciprocal, and grows there");
    law.ExpectNear(errors[2], std::sqrt(4 + 12.5), 0.6, "the error there, of noise and ripple");
}

void
AShiftedOrFlippedSurveyIsNoticed(Law& law)
{
    Scene scene;
    AddLoop(scene, {{0, 0}, {20, 0}, {20, 10}, {0, 10}}, 0.2, "concrete");
    for (const Segment& line :
         {Segment{{0, 3}, {13, 3}}, {{5, 3}, {5, 10}}, {{13, 0}, {13, 7}}, {{13, 7}, {20, 7}}})
    {
        scene.AddWall(line, 0.2, "concrete", {});
    }
    const auto measure = [&](double lossDb) {
        return Measure({{2, 1, 2}, {3, 8, 2}, {9, 6, 2}, {16, 3, 2}},
                       DrawPositions({{1, 1}, {17, 9}}, 100),
                       4,
                       [&](const Position& a, const Position& b) {
                           return FriisDb(a, b) -
                                  lossDb *
                                      static_cast<double>(std::count_if(
                                          scene.GetWalls().begin(),
                                          scene.GetWalls().end(),
                                          [&](const Wall& wall) {
                                              return wall.line.Crosses({a.InPlan(), b.InPlan()});
                                          }));
                       });
    };
    law.Expect(!FindFrameFault(scene, measure(8), CARRIER), "the right frame");
    law.Expect(!FindFrameFault(scene, measure(0), CARRIER), "walls that hardly matter");
    for (const SurveyFrame& wrong : {SurveyFrame{false, {1, -1}, {0, 10}},
                                     {false, {-1, 1}, {20, 0}},
                                     {false, {1, -1}},
                                     {true},
                                     {false, {1, 1}, {3, 0}},
                                     {false, {1, 1}, {500, -80}},
                                     {false, {100, 100}}})
    {
        Survey survey = measure(8);
        for (Survey::Reading& reading : survey.readings)
        {
            reading = {wrong.Apply(reading.tx),
                       wrong.Apply(reading.rx),
                       reading.transmitter,
                       reading.dbm};
        }
        law.ExpectText(FindFrameFault(scene, survey, CARRIER).value_or(wrong.Describe()),
                       {"shifted or flipped"});
    }
}

const LawSuite SUITE("surveys",
                     {LAW(EachWallAndPlaceIsFitted),
                      LAW(AreasAndSlabsAreFitted),
                      LAW(AFoldSeesNothingOfItsHeldOutRows),
                      LAW(FoldsKeepSquaresAndAccessPointsWhole),
                      LAW(TheCorrectionLearnsARippleAndKnowsItsError),
                      LAW(AShiftedOrFlippedSurveyIsNoticed)});

} // namespace
} // namespace mrfdpf::survey_test
