// A user's program, written against the public classes of release 7685c02. It sees no private
// header. If a change breaks it, mend the module: this file only ever grows.

#include "ns3/building.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/core-module.h"
#include "ns3/mr-fdpf-module.h"
#include "ns3/spectrum-signal-parameters.h"
#include "ns3/uniform-planar-array.h"

#include <fstream>
#include <iostream>

using namespace ns3;

namespace
{

using Model = MrFdpfChannelModel;
using Builder = MrFdpfSceneBuilder;

constexpr double FREQUENCY = 2.437e9;
constexpr double LIGHT = 299792458;
const Vector TX{0.5, 1, 1};
const Vector RX{4.5, 1, 1};
const double FRIIS_DB = 20 * std::log10(LIGHT / FREQUENCY / (4 * M_PI * 4));

int g_failures = 0;

void
Expect(bool holds, const std::string& what)
{
    if (!holds)
    {
        std::cerr << "wrong: " << what << '\n';
        ++g_failures;
    }
}

void
ExpectFriis(double gain, const std::string& what)
{
    const double gainDb = 10 * std::log10(gain);
    Expect(std::abs(gainDb - FRIIS_DB) < 0.5, what + " gives " + std::to_string(gainDb) + " dB");
}

double
FromDb(double decibels)
{
    return std::pow(10, decibels / 10);
}

/// Scripts pass these to Simulator::Schedule and MakeCallback, which a new overload would break.
[[maybe_unused]] auto
TakeAddresses()
{
    return std::tuple(&Model::GetSettings,
                      &Model::SetSettings,
                      &Model::GetWallBounds,
                      &Model::Precompute,
                      &Model::GetMeanGainDb,
                      &Model::GetFrequencyResponse,
                      &Model::GetPowerDelayProfile,
                      &Model::GetRmsDelaySpread,
                      &Model::GetCoherenceBandwidth,
                      &Model::GetSubcarrierCorrelation,
                      &Model::GetChannelMatrix,
                      &Model::GetCarrierMatrix,
                      &Model::GetSpatialStatistics,
                      &Model::ApplyBeams,
                      &Model::GetBlockStatistics,
                      &Model::GetCapacity,
                      &Model::GetConditionNumber,
                      &Model::GetChannel,
                      &MrFdpfHelper::Set,
                      &MrFdpfHelper::CreateYansChannel,
                      &MrFdpfHelper::CreateSpectrumChannel,
                      &MrFdpfHelper::CreatePhasedArrayChannel,
                      &MrFdpfHelper::SetPattern,
                      &MrFdpfHelper::Install,
                      &MrFdpfHelper::CreateChannelModel,
                      &MrFdpfBlockLink::GetChannelMatrix,
                      &MrFdpfRicianChannel::Draw,
                      &Builder::Register,
                      &Builder::Save);
}

/// A model of the user's own, which takes the channel's attributes.
class OwnModel : public Object, public MrFdpfChannelUser
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            AddChannelAttributes(TypeId("OwnModel").SetParent<Object>().AddConstructor<OwnModel>());
        return tid;
    }
};

Ptr<MobilityModel>
Place(const Vector& position)
{
    const auto mobility = CreateObject<ConstantPositionMobilityModel>();
    mobility->SetPosition(position);
    return mobility;
}

Ptr<PhasedArrayModel>
MakeElement()
{
    const auto array = CreateObjectWithAttributes<UniformPlanarArray>("NumColumns",
                                                                      UintegerValue(1),
                                                                      "NumRows",
                                                                      UintegerValue(1));
    PhasedArrayModel::ComplexVector weights(1);
    weights[0] = 1;
    array->SetBeamformingVector(weights);
    return array;
}

Ptr<MrFdpfSignal>
MakeSignal()
{
    const auto density =
        Create<SpectrumValue>(Create<SpectrumModel>(std::vector{FREQUENCY - 1e6, FREQUENCY + 1e6}));
    *density = 0.5;
#if MR_FDPF_SIGNALS_ARE_PARAMETERS
    auto signal = Create<SpectrumSignalParameters>();
    signal->psd = density;
    return signal;
#else
    return density;
#endif
}

void
UseSettings()
{
    mrfdpf::Settings settings;
    settings.scene = "plan.csv";
    settings.engine = "3d";
    settings.cache = "off";
    settings.frequency = settings.bandwidth = settings.memoryLimit = settings.cacheLimit = 1e9;
    settings.frequencyScale = settings.pointsPerWavelength = settings.crossPolarDb = 8;
    settings.seriesOrder = settings.maxTrees = settings.sources = settings.threads = 2;
    settings.doublePrecision = settings.showProgress = true;
    settings.Set("Tolerance", "-40");
    Expect(settings.toleranceDb == -40 && settings.IsInSpace(), "Settings");
    using Method = mrfdpf::BandMethod;
    for (const auto& [name, method] : {std::pair{"auto", Method::AUTO},
                                       {"interpolate", Method::INTERPOLATE},
                                       {"krylov", Method::KRYLOV},
                                       {"series", Method::SERIES},
                                       {"exact", Method::EXACT}})
    {
        settings.Set("Method", name);
        Expect(settings.method == method, name);
    }
    for (const mrfdpf::Option& option : mrfdpf::GetOptions())
    {
        if (option.attribute == "Threads")
        {
            option.set(settings, "3");
            Expect(option.get(settings) == "3" && option.flag == "threads" &&
                       !option.help.empty() && option.type == mrfdpf::Option::Type::COUNT &&
                       option.Describe() == mrfdpf::DescribeOption("Threads"),
                   "Option");
        }
    }
    const auto own = CreateObject<OwnModel>();
    own->GetChannelModel()->SetSettings(settings);
    own->SetAttribute("Bandwidth", StringValue("40MHz"));
    const mrfdpf::Settings& kept = own->GetChannelModel()->GetSettings();
    Expect(kept.bandwidth == 40e6 && kept.threads == 3, "MrFdpfChannelUser");
}

void
UseBuilder()
{
    const auto building = CreateObject<Building>();
    building->SetBoundaries({0, 6, 0, 4, 0, 6});
    building->SetNFloors(2);
    Builder flat;
    flat.AddBuildings();
    flat.AddBuildings(0.12, "brick");
    Builder storeys;
    storeys.AddStoreys(*building);
    storeys.AddStorey(6, 0.2, "concrete");
    storeys.DefineMaterial("shelf", 2, 0.05);
    storeys.DefineLayers("stud", {{"wood", 0.01}, {"air", 0.08}, {"wood", 0.01}});
    storeys.AddWall({0, 0}, {7, 0}, 0.1, "stud");
    storeys.AddWall({0, 1}, {2, 1}, 0.1, "shelf", 1.5);
    storeys.AddOpening({1, 0}, {2, 0});
    storeys.SetCeiling(9, 0.2, "concrete");
    storeys.AddBox({1, 2, 0}, {2, 3, 1}, "metal");
    storeys.SetVolume({-1, -1, -1}, {8, 5, 10});
    storeys.Save("saved.yaml");
    for (const auto& [builder, right] : {std::pair{flat, 6}, {Builder("saved.yaml"), 7}})
    {
        const Box walls =
            MrFdpfHelper(builder.Register(), FREQUENCY).CreateChannelModel()->GetWallBounds();
        Expect(walls.xMax == right && walls.yMax == 4, "MrFdpfSceneBuilder");
    }
}

void
UseChannelModel(const Model& model)
{
    model.Precompute(NodeContainer(), false);
    ExpectFriis(FromDb(model.GetMeanGainDb(TX, RX)), "GetMeanGainDb");
    const Model::Complex response = model.GetFrequencyResponse(TX, RX, {FREQUENCY})[0];
    ExpectFriis(std::norm(response), "GetFrequencyResponse");
    double power = 0;
    double delay = 0;
    for (const Model::Echo& echo : model.GetPowerDelayProfile(TX, RX))
    {
        power += echo.power;
        delay += echo.power * echo.delay;
    }
    Expect(std::abs(power - 1) < 1e-6 && std::abs(delay - 4 / LIGHT) < 2e-9, "one path");
    Expect(model.GetRmsDelaySpread(TX, RX) < 2e-9, "no spread");
    Expect(model.GetCoherenceBandwidth(TX, RX) > 19e6 &&
               model.GetCoherenceBandwidth(TX, RX, 0.9) > 19e6,
           "flat");
    Expect(std::abs(model.GetSubcarrierCorrelation(TX, RX, {FREQUENCY, FREQUENCY + 5e6})[0][1]) >
               0.99,
           "correlated subcarriers");
    const Model::BlockStatistics block = model.GetBlockStatistics(TX, RX);
    ExpectFriis(FromDb(block.meanGainDb), "a block's power");
    ExpectFriis(block.meanEnvelope * block.meanEnvelope, "a block's envelope");
    Expect(block.area.IsInside(RX) && block.riceK > 10 && !block.modePowers.empty(), "a block");
}

void
UseArrays(const Model& model)
{
    const Ptr<PhasedArrayModel> one = MakeElement();
    ExpectFriis(std::norm(model.GetChannelMatrix(TX, *one, RX, *one, {FREQUENCY})[0][0][0]),
                "GetChannelMatrix");
    ExpectFriis(std::norm(model.GetCarrierMatrix(TX, *one, RX, *one)[0][0]), "GetCarrierMatrix");
    const MrFdpfBlockLink link(model, TX, RX, 0.3);
    ExpectFriis(std::norm(link.GetChannelMatrix(TX, *one, RX, *one)[0][0]), "MrFdpfBlockLink");
    Expect(MrFdpfBlockLink(model, TX, RX, 0.3, 0.1).GetNumModes() < link.GetNumModes(), "modes");
    const Model::SpatialStatistics spatial =
        Model::ApplyBeams(model.GetSpatialStatistics(TX, *one, RX, *one), {{1}}, {{1}});
    ExpectFriis(FromDb(spatial.meanGainDb), "GetSpatialStatistics");
    Expect(spatial.riceK > 10 && spatial.txElements == 1 && spatial.correlation.size() == 1, "K");
    MrFdpfRicianChannel rician({FRIIS_DB, 1e4, {{1}}, 1});
    Expect(rician.AssignStreams(1) > 0, "AssignStreams");
    ExpectFriis(std::norm(rician.Draw()[0][0]), "MrFdpfRicianChannel");
    const Model::Matrix twoModes{{2, 0}, {0, 1}};
    Expect(std::abs(Model::GetCapacity(twoModes, 2) - std::log2(10)) < 1e-9, "GetCapacity");
    Expect(std::abs(Model::GetConditionNumber(twoModes) - 2) < 1e-9, "GetConditionNumber");
}

void
UseLossModels(const MrFdpfHelper& helper)
{
    const Ptr<MobilityModel> a = Place(TX);
    const Ptr<MobilityModel> b = Place(RX);
    ExpectFriis(FromDb(helper.Create<MrFdpfPropagationLossModel>()->CalcRxPower(0, a, b)),
                "scalar");
    ExpectFriis(Sum(*helper.Create<MrFdpfSpectrumPropagationLossModel>()
                         ->CalcRxPowerSpectralDensity(MakeSignal(), a, b)),
                "spectrum");
    const auto beamed =
        helper.Create<MrFdpfPhasedArraySpectrumPropagationLossModel>()
            ->CalcRxPowerSpectralDensity(MakeSignal(), a, b, MakeElement(), MakeElement());
#if MR_FDPF_HAS_PORTS
    ExpectFriis(Sum(*beamed->psd), "phased");
#else
    ExpectFriis(Sum(*beamed), "phased");
#endif
    const Time delay = helper.Create<MrFdpfPropagationDelayModel>()->GetDelay(a, b);
    Expect(std::abs(delay.GetSeconds() - 4 / LIGHT) < 2e-9, "delay");

    PointerValue loss;
    helper.CreateYansChannel()->GetAttribute("PropagationLossModel", loss);
    for (const Ptr<PropagationLossModel>& mean :
         {loss.Get<PropagationLossModel>(),
          helper.CreateSpectrumChannel()->GetPropagationLossModel(),
          helper.CreateSpectrumChannel(false)->GetPropagationLossModel(),
          helper.CreatePhasedArrayChannel()->GetPropagationLossModel(),
          helper.CreatePhasedArrayChannel(false)->GetPropagationLossModel()})
    {
        ExpectFriis(FromDb(mean->CalcRxPower(0, a, b)), "a channel's loss");
    }
    helper.Install(CreateObject<LteHelper>());
    helper.Install(CreateObject<LteHelper>(), false);
}

void
UseAntennas()
{
    std::ofstream("pattern.csv") << "azimuth_deg,gain_db\n0,6\n90,0\n180,-10\n270,0\n";
    const auto table =
        CreateObjectWithAttributes<MrFdpfTableAntennaModel>("Table",
                                                            StringValue("pattern.csv"),
                                                            "Orientation",
                                                            DoubleValue(90));
    Expect(std::abs(table->GetGainDb(Angles(M_PI / 2, M_PI / 2)) - 6) < 1e-6, "a table's gain");
    const auto node = CreateObject<Node>();
    const Ptr<PhasedArrayModel> array = MakeElement();
    MrFdpfHelper::SetPattern(node, table);
    MrFdpfHelper::SetAntennas(node, 2);
    MrFdpfHelper::SetAntennas(node, array);
    const Ptr<MrFdpfNodeAntenna> antenna = MrFdpfNodeAntenna::Find(*node);
    Expect(antenna == MrFdpfNodeAntenna::Install(node) && antenna->GetPattern() == table &&
               antenna->GetCount() == 2 && antenna->GetArray() == array && !antenna->IsAlsoOnPhy(),
           "MrFdpfNodeAntenna");
}

} // namespace

int
main()
{
    Config::SetDefault("ns3::MrFdpfChannelModel::Cache", StringValue("off"));
    Builder empty;
    empty.SetBounds({0, 0}, {5, 2});
    const std::string scene = empty.Register();
    MrFdpfHelper helper(scene, FREQUENCY, 20e6);
    helper.Set("FrequencyScale", DoubleValue(2));
    UseSettings();
    UseChannelModel(*helper.CreateChannelModel());
    UseArrays(*helper.CreateChannelModel());
    UseLossModels(helper);
    UseAntennas();
    UseBuilder();
    MrFdpfHelper unset;
    unset.Set("Scene", StringValue(scene));
    Expect(unset.CreateChannelModel()->GetSettings().scene ==
               MrFdpfHelper(scene).CreateChannelModel()->GetSettings().scene,
           "helpers without a frequency");
    Simulator::Destroy();
    return g_failures;
}
