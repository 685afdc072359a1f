#include "base/text.h"
#include "support/program.h"

namespace mrfdpf::install_test
{
namespace
{

/// It names the model only by a string, which is what --as-needed would drop.
constexpr auto PROGRAM = R"(
#include <ns3/constant-position-mobility-model.h>
#include <ns3/mr-fdpf-module.h>
#include <ns3/string.h>
using namespace ns3;
int main()
{
    ObjectFactory factory("ns3::MrFdpfPropagationLossModel");
    factory.Set("Scene", StringValue("empty.yaml"), "Frequency", StringValue("2.437GHz"));
    auto a = CreateObject<ConstantPositionMobilityModel>();
    auto b = CreateObject<ConstantPositionMobilityModel>();
    b->SetPosition({2, 0, 0});
    std::cout << factory.Create<PropagationLossModel>()->CalcRxPower(0, a, b);
}
)";

/// Prints the signal of one Wi-Fi frame, less the power that it was sent with.
constexpr auto WIFI_PROGRAM = R"(
#include <ns3/mobility-module.h>
#include <ns3/mr-fdpf-module.h>
#include <ns3/string.h>
#include <ns3/wifi-module.h>
using namespace ns3;
void Print(Ptr<const Packet>, RxPowerWattPerChannelBand watts)
{
    std::cout << 10 * std::log10(watts.begin()->second) + 30 - 16.0206;
}
int main()
{
    NodeContainer nodes(2);
    MobilityHelper().Install(nodes);
    nodes.Get(1)->GetObject<MobilityModel>()->SetPosition({2, 0, 0});
    YansWifiPhyHelper phy;
    phy.SetChannel(MrFdpfHelper("empty.yaml", 2.437e9).CreateYansChannel());
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211g);
    NetDeviceContainer devices = wifi.Install(phy, WifiMacHelper(), nodes);
    DynamicCast<WifiNetDevice>(devices.Get(1))->GetPhy()
        ->TraceConnectWithoutContext("PhyRxBegin", MakeCallback(&Print));
    Simulator::Schedule(Seconds(1), &NetDevice::Send, devices.Get(0), Create<Packet>(100),
                        devices.Get(0)->GetBroadcast(), 1);
    Simulator::Run();
    Simulator::Destroy();
}
)";

/// @param getModule the lines of CMake that bring in the target ns3::mr-fdpf
void
WriteProject(Law& law, const std::string& program, const std::string& getModule)
{
    law.Write("empty.yaml", "bounds: [0, 0, 2, 1]\nwalls: []\n");
    law.Write("main.cc", program);
    law.Write("CMakeLists.txt",
              "cmake_minimum_required(VERSION 3.18)\nproject(user CXX)\n" + getModule +
                  "\nadd_executable(user main.cc)\ntarget_link_libraries(user ns3::mr-fdpf)\n");
}

/// Builds the project with pkg-config and with CMake, against the prefix in the folder `usr`.
void
ExpectFriisFromBothBuilds(Law& law, const std::string& program)
{
    WriteProject(law, program, "find_package(ns3-mr-fdpf REQUIRED)");
    RunShell(law, "usr/bin/mr-fdpf --version");
    for (const char* command :
         {"g++ -std=c++17 main.cc $(PKG_CONFIG_PATH=\"$PWD/usr/lib/pkgconfig\" pkg-config --cflags "
          "--libs ns3-mr-fdpf) && ./a.out",
          "cmake -G Ninja -B b -DCMAKE_PREFIX_PATH=\"$PWD/usr\" >&2 && ninja -C b >&2 && b/user"})
    {
        law.ExpectNear(ParseNumber(RunShell(law, command).output).value_or(NAN),
                       FriisDb({}, {2, 0, 0}),
                       0.1,
                       command);
    }
}

void
InstalledLibraryServesOutsidePrograms(Law& law)
{
    RunShell(law, "cmake --install '" MR_FDPF_BUILD_DIR "' --prefix \"$PWD/usr\"");
    ExpectFriisFromBothBuilds(law, PROGRAM);
}

void
DebianPackageRunsWifi(Law& law)
{
    RunShell(law,
             "cpack --config '" MR_FDPF_BUILD_DIR "/CPackConfig.cmake' && dpkg-deb -x *.deb .");
    law.ExpectText(RunShell(law, "dpkg-deb -f *.deb Depends").output, {"libns3-dev", "libtbb"});
    ExpectFriisFromBothBuilds(law, WIFI_PROGRAM);
}

/// Linking would compile the whole library again, so this stops at the user's own file.
void
FetchedModuleOffersItsHeaders(Law& law)
{
    WriteProject(
        law,
        WIFI_PROGRAM,
        "include(FetchContent)\nFetchContent_Declare(mr-fdpf SOURCE_DIR \"" MR_FDPF_SOURCE_DIR
        "\")\nFetchContent_MakeAvailable(mr-fdpf)");
    RunShell(law, "cmake -G Ninja -B b && ninja -C b CMakeFiles/user.dir/main.cc.o");
    law.ExpectText(RunShell(law, "ninja -C b -t commands user | grep 'trees.cc.o.d '").output,
                   {" -O3 "});
}

/// ns-3 loads GSL's BLAS, which has the same cblas_ names and is many times slower.
void
LibraryCallsNoBlasThatGslDefines(Law& law)
{
    const std::string imports =
        RunShell(law, "nm -D --undefined-only '" MR_FDPF_BUILD_DIR "/lib/libns3-mr-fdpf.so'")
            .output;
    law.ExpectText(imports, {"cgemm_"});
    law.Expect(imports.find("cblas_") == std::string::npos, "a call by a cblas_ name");
}

const LawSuite SUITE("install",
                     {LAW(InstalledLibraryServesOutsidePrograms),
                      LAW(DebianPackageRunsWifi),
                      LAW(FetchedModuleOffersItsHeaders),
                      LAW(LibraryCallsNoBlasThatGslDefines)});

} // namespace
} // namespace mrfdpf::install_test
