// What all cases share: the closed forms, the verdict, and a receiver that only measures.
#ifndef MR_FDPF_TEST_STOCK_COMMON_H
#define MR_FDPF_TEST_STOCK_COMMON_H

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/cosine-antenna-model.h"
#include "ns3/double.h"
#include "ns3/mr-fdpf-module.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-phy.h"
#include "ns3/spectrum-signal-parameters.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <complex>
#include <cstdio>
#include <functional>
#include <map>
#include <sstream>

namespace stock
{

using namespace ns3;

constexpr double LIGHT = 299792458;
const Vector WEST{0.5, 1, 1.5};
const Vector EAST{4.5, 1, 1.5};

inline double
Db(double ratio)
{
    return 10 * std::log10(ratio);
}

inline double
FriisDb(double hertz, const Vector& a = WEST, const Vector& b = EAST)
{
    return 2 * Db(LIGHT / hertz / (4 * M_PI * CalculateDistance(a, b)));
}

/// From ITU-R P.2040-3: the conductivity is siemens * GHz^exponent.
struct Material
{
    double permittivity;
    double siemens;
    double exponent;
};

constexpr Material CONCRETE{5.24, 0.0462, 0.7822};
constexpr Material BRICK{3.91, 0.0238, 0.16};

/// What passes an endless slab head on, with its inner reflections.
inline double
SlabDb(const Material& material, double thickness, double hertz)
{
    using namespace std::complex_literals;
    const double ghz = hertz / 1e9;
    const double conductivity = material.siemens * std::pow(ghz, material.exponent);
    const auto n = std::sqrt(material.permittivity - 17.98i * conductivity / ghz);
    const auto r = (1.0 - n) / (1.0 + n);
    const auto q = std::exp(-2i * M_PI * hertz / LIGHT * thickness * n);
    return Db(std::norm((1.0 - r * r) * q / (1.0 - r * r * q * q)));
}

/// From WEST to EAST in wall.yaml.
inline double
ThroughWallDb(double hertz)
{
    return FriisDb(hertz) + SlabDb(CONCRETE, 0.2, hertz);
}

/// The straight ray and one from a metal sheet, as power averaged from `low` to `high` hertz.
inline double
TwoRayMeanDb(double straight, double reflected, double low, double high)
{
    constexpr int STEPS = 1000;
    double sum = 0;
    for (int i = 0; i < STEPS; ++i)
    {
        const double k = 2 * M_PI * (low + (high - low) * (i + 0.5) / STEPS) / LIGHT;
        sum += std::norm(std::polar(0.5 / k / straight, -k * straight) -
                         std::polar(0.5 / k / reflected, -k * reflected));
    }
    return Db(sum / STEPS);
}

inline Ptr<MobilityModel>
At(const Vector& position)
{
    const auto place = CreateObject<ConstantPositionMobilityModel>();
    place->SetPosition(position);
    return place;
}

inline Ptr<Node>
NodeAt(const Vector& position)
{
    const auto node = CreateObject<Node>();
    node->AggregateObject(At(position));
    return node;
}

/// A frequency of 0 leaves it to each signal.
inline MrFdpfHelper
Helper(const std::string& scene, double hertz = 0)
{
    MrFdpfHelper helper(scene, hertz);
    helper.Set("Cache", StringValue("off"));
    helper.Set("ShowProgress", BooleanValue(false));
    return helper;
}

constexpr double BEAM_DB = 10;

/// By default a beam along x, from WEST to EAST.
inline Ptr<AntennaModel>
Beam(double degrees = 0)
{
    return CreateObjectWithAttributes<CosineAntennaModel>("MaxGain",
                                                          DoubleValue(BEAM_DB),
                                                          "Orientation",
                                                          DoubleValue(degrees));
}

inline void
RunFor(double seconds)
{
    Simulator::Stop(Seconds(seconds));
    Simulator::Run();
    Simulator::Destroy();
}

template <typename... Arguments, typename Function>
Callback<void, Arguments...>
On(Function function)
{
    return Callback<void, Arguments...>(function);
}

/// A receiver of no device that keeps the last signal.
class Probe : public SpectrumPhy
{
  public:
    Probe(const Vector& position, Ptr<const SpectrumModel> bins)
        : m_place(NodeAt(position)->GetObject<MobilityModel>()),
          m_bins(bins)
    {
    }

    Ptr<SpectrumValue> heard;
    Ptr<AntennaModel> antenna;

    // clang-format off
    void StartRx(Ptr<SpectrumSignalParameters> signal) override { heard = signal->psd; }
    Ptr<MobilityModel> GetMobility() const override { return m_place; }
    Ptr<const SpectrumModel> GetRxSpectrumModel() const override { return m_bins; }
    Ptr<NetDevice> GetDevice() const override { return nullptr; }
    Ptr<Object> GetAntenna() const override { return antenna; }
    void SetDevice(Ptr<NetDevice>) override {}
    void SetMobility(Ptr<MobilityModel>) override {}
    void SetChannel(Ptr<SpectrumChannel>) override {}

    // clang-format on

  private:
    Ptr<MobilityModel> m_place;
    Ptr<const SpectrumModel> m_bins;
};

using Values = std::vector<double>;

inline std::string
Show(const Values& values)
{
    std::string text;
    for (const double value : values)
    {
        char number[32];
        std::snprintf(number, sizeof number, "%.1f", value);
        text += (text.empty() ? "" : " / ") + std::string(number);
    }
    return text;
}

/**
 * Prints "got X, want Y", also when `measure` ends in a fatal error.
 * \param excuse if not empty, an error of the module's that holds this word is right too
 * \return whether each value is within `tolerance`
 */
inline bool
Expect(const Values& want,
       double tolerance,
       const std::function<Values()>& measure,
       const std::string& excuse = "")
{
    static std::ostringstream errors;
    static std::string wanted;
    static std::string word;
    wanted = Show(want) + " within " + Show({tolerance});
    word = excuse;
    std::streambuf* const console = std::cerr.rdbuf(errors.rdbuf());
    std::set_terminate([] {
        const std::string text = errors.str();
        const size_t fatal = text.rfind("msg=\"mr-fdpf");
        std::fputs(text.c_str(), stderr);
        std::printf("got a stop, want %s\n", wanted.c_str());
        std::fflush(stdout);
        std::_Exit(word.empty() || text.find(word, fatal) == std::string::npos);
    });
    const Values got = measure();
    std::cerr.rdbuf(console);
    std::cerr << errors.str();
    std::printf("got %s, want %s\n", Show(got).c_str(), wanted.c_str());
    return std::equal(got.begin(), got.end(), want.begin(), want.end(), [&](double a, double b) {
        return std::abs(a - b) <= tolerance;
    });
}

inline std::map<std::string, std::function<bool()>> g_cases;

/// Defining one makes a case known by its name.
struct Case
{
    Case(const std::string& name, const std::function<bool()>& run)
    {
        g_cases[name] = run;
    }
};

/// Runs the named case. Without a name, lists them.
inline int
Main(int argc, char** argv)
{
    if (argc == 2 && g_cases.count(argv[1]))
    {
        return g_cases[argv[1]]() ? 0 : 1;
    }
    for (const auto& each : g_cases)
    {
        std::puts(each.first.c_str());
    }
    return argc == 1 ? 0 : 2;
}

} // namespace stock

#endif
