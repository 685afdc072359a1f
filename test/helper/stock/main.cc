// The program, and the settings of a script that the module should leave alone.
#include "common.h"

#include "ns3/command-line.h"
#include "ns3/config-store.h"
#include "ns3/pointer.h"

// Declared here, since clang-tidy does not find GCC's omp.h.
extern "C" void omp_set_num_threads(int); // NOLINT(readability-identifier-naming)
extern "C" int omp_get_max_threads();     // NOLINT(readability-identifier-naming)

namespace stock
{
namespace
{

// ns-3's own helpers make objects through a factory, which starts from the defaults.
const Case DEFAULT_IGNORED("default-ignored", [] {
    const std::string type = "ns3::MrFdpfPropagationLossModel";
    const auto read = [](const Ptr<Object>& model) {
        DoubleValue points;
        model->GetAttribute("PointsPerWavelength", points);
        return Values{points.Get()};
    };
    Config::SetDefault(type + "::PointsPerWavelength", DoubleValue(10));
    return Expect(read(ObjectFactory(type).Create()), 0, [&] {
        const auto channel = Helper("scenes/empty.yaml", 2.437e9).CreateYansChannel();
        PointerValue model;
        channel->GetAttribute("PropagationLossModel", model);
        return read(model.GetObject());
    });
});

// A default set after the helper was made reaches both models of a channel, and Set() overrides it.
const Case DEFAULTS_OF_A_PAIR("defaults-of-a-pair", [] {
    return Expect({8, 8, -40, -40, 3, 3}, 0, [] {
        MrFdpfHelper helper = Helper("scenes/empty.yaml");
        helper.Set("Threads", UintegerValue(3));
        CommandLine().Parse({"script",
                             "--ns3::MrFdpfSpectrumPropagationLossModel::PointsPerWavelength=8",
                             "--ns3::MrFdpfChannelModel::Tolerance=-40",
                             "--ns3::MrFdpfPropagationLossModel::Threads=1"});
        const auto channel = helper.CreateSpectrumChannel();
        Values values;
        for (const char* name : {"PointsPerWavelength", "Tolerance", "Threads"})
        {
            for (const Ptr<Object>& model :
                 {Ptr<Object>(channel->GetPropagationLossModel()),
                  Ptr<Object>(channel->GetSpectrumPropagationLossModel())})
            {
                StringValue text;
                model->GetAttribute(name, text);
                values.push_back(std::stod(text.Get()));
            }
        }
        Simulator::Destroy();
        return values;
    });
});

const Case CONFIG_STORE("config-store", [] {
    return Expect({ThroughWallDb(2.437e9)}, 1.5, [] {
        const auto store = [](const char* mode) {
            Config::SetDefault("ns3::ConfigStore::Filename", StringValue("defaults.txt"));
            Config::SetDefault("ns3::ConfigStore::Mode", StringValue(mode));
            ConfigStore().ConfigureDefaults();
        };
        const std::string type = "ns3::MrFdpfPropagationLossModel::";
        Config::SetDefault(type + "Scene", StringValue("scenes/wall.yaml"));
        Config::SetDefault(type + "Frequency", StringValue("2.437GHz"));
        Config::SetDefault("ns3::MrFdpfChannelModel::Cache", StringValue("off"));
        store("Save");
        Config::Reset();
        store("Load");
        return Values{MrFdpfHelper().Create<MrFdpfPropagationLossModel>()->CalcRxPower(0,
                                                                                       At(WEST),
                                                                                       At(EAST))};
    });
});

const Case OPENMP("openmp", [] {
    omp_set_num_threads(3);
    return Expect({3}, 0, [] {
        Helper("scenes/wall.yaml", 2.437e9).CreateChannelModel()->GetMeanGainDb(WEST, EAST);
        return Values{1.0 * omp_get_max_threads()};
    });
});

} // namespace
} // namespace stock

int
main(int argc, char** argv)
{
    return stock::Main(argc, argv);
}
