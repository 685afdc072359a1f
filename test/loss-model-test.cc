#include "store/tree-series.h"
#include "support/ns3-fixtures.h"

#include "ns3/object-factory.h"
#include "ns3/random-walk-2d-mobility-model.h"
#include "ns3/spectrum-model-300kHz-300GHz-log.h"

namespace mrfdpf::loss_model_test
{
namespace
{

using namespace ns3;
using SpectrumLoss = MrFdpfSpectrumPropagationLossModel;

const Position A{1, 1, 1};
const Position B{5, 2.5, 2};

void
FactoryMakesEachModel(Law& law)
{
    const auto make = [&](const char* type) {
        ObjectFactory factory(type);
        factory.Set("Scene", StringValue(law.Write("empty.yaml", EMPTY_YAML)));
        factory.Set("Frequency", DoubleValue(2437000001));
        factory.Set("Bandwidth", StringValue("10MHz"));
        factory.Set("FrequencyScale", UintegerValue(2));
        factory.Set("Cache", StringValue("off"));
        return factory.Create();
    };
    const auto scalar = make("ns3::MrFdpfPropagationLossModel")->GetObject<PropagationLossModel>();
    law.ExpectNear(scalar->CalcRxPower(20, Place(A), Place(B)), 20 + FriisDb(A, B), 0.1, "scalar");
    DoubleValue frequency;
    scalar->GetAttribute("Frequency", frequency);
    law.ExpectNear(frequency.Get(), 2437000001, 0, "the attribute read back");
    scalar->SetAttribute("Frequency", DoubleValue(CARRIER / 2));
    law.ExpectNear(scalar->CalcRxPower(0, Place(A), Place(B)),
                   FriisDb(A, B, CARRIER / 2),
                   0.1,
                   "retuned");

    const auto spectrum =
        make("ns3::MrFdpfSpectrumPropagationLossModel")->GetObject<SpectrumLoss>();
    law.ExpectNear(ToDb(Transmit(*spectrum, MakeDensity(CARRIER, 1e6, 5), A, B)[2]),
                   FriisDb(A, B),
                   0.1,
                   "spectrum");
    const auto delay = make("ns3::MrFdpfPropagationDelayModel")->GetObject<PropagationDelayModel>();
    law.ExpectNear(delay->GetDelay(Place(A), Place(B)).GetSeconds(),
                   A.GetDistance(B) / SPEED_OF_LIGHT,
                   1e-9,
                   "delay");
}

void
DelayFollowsTheDetour(Law& law)
{
    const auto helper =
        MakeHelper(law,
                   "bounds: [0, 0, 4, 8]\n"
                   "walls: [{from: [2, 0], to: [2, 7], thickness: 0.01, material: metal}]");
    const Time delay =
        helper.Create<MrFdpfPropagationDelayModel>()->GetDelay(Place({0, 1, 1}), Place({4, 1, 1}));
    const double detour = 2 * std::hypot(2, 6) / SPEED_OF_LIGHT;
    law.ExpectNear(delay.GetSeconds(), detour, 0.08 * detour, "round the metal wall");
}

void
BadSettingsStopTheRun(Law& law)
{
    const MrFdpfHelper untuned = MakeHelper(law, EMPTY_YAML, 0);
    law.ExpectFatal(
        [&] { untuned.Create<MrFdpfPropagationLossModel>()->CalcRxPower(0, Place(A), Place(B)); },
        {"frequency is missing", "Frequency"});
    law.ExpectFatal(
        [] { MrFdpfHelper("nowhere.csv", CARRIER).CreateChannelModel()->GetWallBounds(); },
        {"nowhere.csv", "No such file"});
    law.ExpectFatal([] { MrFdpfHelper("a.csv", 2.4); }, {"Frequency", "in Hz"});
}

void
ScalarTimesNormalizedIsAbsolute(Law& law)
{
    const MrFdpfHelper helper = MakeHelper(law, OFFICE_CSV);
    const auto scalar = helper.Create<MrFdpfPropagationLossModel>();
    const auto absolute = helper.Create<SpectrumLoss>();
    const auto normalized = helper.Create<SpectrumLoss>();
    normalized->SetAttribute("Normalized", BooleanValue(true));
    const Ptr<SpectrumValue> density = MakeDensity(CARRIER, 1e6, 19, 20);
    const std::vector<Position> places = DrawPositions({{0.2, 0.2}, {7.8, 4.8}}, 200);
    double mean = 0;
    for (size_t i = 1; i < places.size(); ++i)
    {
        const SpectrumValue whole = Transmit(*absolute, density, places[i - 1], places[i]);
        const SpectrumValue fading = Transmit(*normalized, density, places[i - 1], places[i]);
        const double gainDb = scalar->CalcRxPower(0, Place(places[i - 1]), Place(places[i]));
        for (const size_t bin : {3, 22, 29, 38})
        {
            law.ExpectNear(gainDb + ToDb(fading[bin]), ToDb(whole[bin]), 1e-9, "product");
        }
        mean += Sum(fading) / Sum(*density) / (places.size() - 1.0);
    }
    law.ExpectNear(ToDb(mean), 0, 1, "the mean of the normalized model");
}

void
GuardBinsAndSilenceStartNoSolve(Law& law)
{
    const MrFdpfHelper helper = MakeHelper(law, OFFICE_CSV, CARRIER, 3);
    const auto model = helper.Create<SpectrumLoss>();
    const Ptr<SpectrumValue> masked = MakeDensity(CARRIER, 78125, 245, 262);
    size_t trees = TreeSeries::CountBuilt();
    const SpectrumValue nothing =
        Transmit(*model, Create<SpectrumValue>(masked->GetSpectrumModel()), A, B);
    law.Expect(Sum(nothing) == 0 && TreeSeries::CountBuilt() == trees, "an all-zero density");

    Transmit(*model, MakeDensity(CARRIER, 78125, 245), A, B);
    trees = TreeSeries::CountBuilt();
    const SpectrumValue received = Transmit(*model, masked, A, B);
    const double meanDb =
        helper.Create<MrFdpfPropagationLossModel>()->CalcRxPower(0, Place(A), Place(B));
    law.ExpectNear(ToDb(received[0] / (*masked)[0]),
                   meanDb,
                   0.15,
                   "a guard bin has the local mean");

    // A receiver two channels away sees nothing but the end of a skirt.
    const Ptr<SpectrumValue> skirt = MakeDensity(CARRIER + 50e6, 78125, 769);
    for (size_t bin = 0; bin < 769; ++bin)
    {
        (*skirt)[bin] = bin < 128 ? FromDb(-28 - 0.1 * bin) : 0;
    }
    law.ExpectAtLeast(Sum(Transmit(*model, skirt, A, B)), 1e-12, "leakage");
    law.Expect(TreeSeries::CountBuilt() == trees, "guard bins built a tree");
}

void
GainGoesByTheBinsOwnFrequency(Law& law)
{
    const auto empty = MakeHelper(law, EMPTY_YAML).Create<SpectrumLoss>();
    for (const double centre : {0.8e9, 2.12e9, 2.462e9, 5.18e9})
    {
        law.ExpectNear(ToDb(Transmit(*empty, MakeDensity(centre, 1e6, 9), A, B)[4]),
                       FriisDb(A, B, centre),
                       0.2,
                       Concat(centre, " Hz"));
    }
    // Cell search uses 6 resource blocks, and another channel's receiver has other bins.
    const auto office = MakeHelper(law, OFFICE_CSV).Create<SpectrumLoss>();
    const double narrow = Transmit(*office, MakeDensity(CARRIER, 180e3, 6), A, B)[0];
    law.ExpectNear(Transmit(*office, MakeDensity(CARRIER, 180e3, 100), A, B)[47] / narrow,
                   1,
                   1e-9,
                   "full band");
    law.ExpectNear(Transmit(*office, MakeDensity(CARRIER + 9e6, 180e3, 106), A, B)[0] / narrow,
                   1,
                   1e-9,
                   "other grid");
}

void
SignalWiderThanTheSetBandIsSeamless(Law& law)
{
    MrFdpfHelper helper = MakeHelper(law, OFFICE_CSV);
    const Ptr<SpectrumValue> density = MakeDensity(CARRIER, 2e6, 30);
    const SpectrumValue pieced = Transmit(*helper.Create<SpectrumLoss>(), density, A, B);
    helper.Set("Bandwidth", DoubleValue(60e6));
    helper.Set("Method", StringValue("exact"));
    const SpectrumValue exact = Transmit(*helper.Create<SpectrumLoss>(), density, A, B);
    law.ExpectAtMost(Norm(pieced - exact) / Norm(exact), 0.03, "against exact trees");
}

void
CoarseBinsGetThePowerOfFineOnes(Law& law)
{
    const auto model = MakeHelper(law, OFFICE_CSV).Create<SpectrumLoss>();
    const double fine = Integral(Transmit(*model, MakeDensity(CARRIER, 125e3, 480), A, B));
    for (const int bins : {1, 4, 12})
    {
        law.ExpectNear(
            ToDb(Integral(Transmit(*model, MakeDensity(CARRIER, 60e6 / bins, bins), A, B)) / fine),
            0,
            0.05,
            Concat(bins, " bins"));
    }
}

/// A survey's bins may start far below any frequency that can be solved.
void
SignalNeedsNoFrequencyAndSilentBinsNoSolve(Law& law)
{
#if MR_FDPF_STOCK_SPECTRA_ARE_FUNCTIONS
    const auto density = Create<SpectrumValue>(SpectrumModel300Khz300GhzLog());
#else
    const auto density = Create<SpectrumValue>(SpectrumModel300Khz300GhzLog);
#endif
    size_t bin = 0;
    while (density->ConstBandsBegin()[bin].fc < 500e6)
    {
        ++bin;
    }
    (*density)[bin] = 1;
    const BandInfo band = density->ConstBandsBegin()[bin];
    const auto model = MakeHelper(law, EMPTY_YAML, 0, 1).Create<SpectrumLoss>();
    // The mean of 1 / f^2 over a bin is its value at the geometric mean of the edges.
    law.ExpectNear(ToDb(Transmit(*model, density, A, B)[bin]),
                   FriisDb(A, B, std::sqrt(band.fl * band.fh)),
                   0.3,
                   "the bin");
}

void
AnswersGoByPositionNotByObject(Law& law)
{
    const auto model = MakeHelper(law, OFFICE_CSV).Create<MrFdpfPropagationLossModel>();
    model->SetAttribute("Faded", BooleanValue(true));
    const Ptr<MobilityModel> reused = Place(A);
    law.ExpectNear(model->CalcRxPower(0, reused, Place(A)), -1, 1, "nodes that share a position");
    const auto walker = CreateObject<RandomWalk2dMobilityModel>();
    walker->SetAttribute("Bounds", StringValue("0.5|7.5|0.5|4.5"));
    walker->SetPosition({4, 2, 1});
    walker->Initialize();
    for (int step = 1; step <= 5; ++step)
    {
        RunAfter(Seconds(0.3 * step), [&] {
            reused->SetPosition(walker->GetPosition());
            law.ExpectNear(model->CalcRxPower(0, Place(B), walker),
                           model->CalcRxPower(0, reused, Place(B)),
                           0.01,
                           "walking, against standing there");
        });
    }
    RunFor(2);
}

const LawSuite SUITE("loss-models",
                     {LAW(FactoryMakesEachModel),
                      LAW(DelayFollowsTheDetour),
                      LAW(BadSettingsStopTheRun),
                      LAW(ScalarTimesNormalizedIsAbsolute),
                      LAW(GuardBinsAndSilenceStartNoSolve),
                      LAW(GainGoesByTheBinsOwnFrequency),
                      LAW(SignalWiderThanTheSetBandIsSeamless),
                      LAW(CoarseBinsGetThePowerOfFineOnes),
                      LAW(SignalNeedsNoFrequencyAndSilentBinsNoSolve),
                      LAW(AnswersGoByPositionNotByObject)});

} // namespace
} // namespace mrfdpf::loss_model_test
